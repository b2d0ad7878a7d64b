/** Decides what is kept of each message, and counts that heap against the task's limit. */
@NullMarked
package io.cdfconnect.sink.pipeline.buffer;

import org.jspecify.annotations.NullMarked;
