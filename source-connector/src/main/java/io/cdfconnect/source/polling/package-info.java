/**
 * Holds the task that all sources share. It reads a feed into a bounded queue, and keeps its
 * offsets.
 */
@NullMarked
package io.cdfconnect.source.polling;

import org.jspecify.annotations.NullMarked;
