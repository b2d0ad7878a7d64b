/** Counts the heap that a task's messages take, against its limit. */
@NullMarked
package io.cdfconnect.sink.pipeline.buffer;

import org.jspecify.annotations.NullMarked;
