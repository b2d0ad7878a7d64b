/** Defines the interfaces and values through which the polling task reads a feed. */
@NullMarked
package io.cdfconnect.source.feed;

import org.jspecify.annotations.NullMarked;
