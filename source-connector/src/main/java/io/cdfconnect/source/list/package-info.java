/** Follows resources that have no change log, by listing what was updated in a span of time. */
@NullMarked
package io.cdfconnect.source.list;

import org.jspecify.annotations.NullMarked;
