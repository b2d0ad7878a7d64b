/** The target that writes records to a stream. */
@NullMarked
package io.cdfconnect.sink.records;

import org.jspecify.annotations.NullMarked;
