/**
 * Holds what the instances and records feeds share: typed properties, and the paging, cursors and
 * filters of a sync.
 */
@NullMarked
package io.cdfconnect.source.properties;

import org.jspecify.annotations.NullMarked;
