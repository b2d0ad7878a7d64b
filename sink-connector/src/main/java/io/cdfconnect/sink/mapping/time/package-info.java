/** Reads times and dates in the forms that producers send, and never guesses at one. */
@NullMarked
package io.cdfconnect.sink.mapping.time;

import org.jspecify.annotations.NullMarked;
