/** Merges writes, keeps them in order, and gathers them into batches. */
@NullMarked
package io.cdfconnect.sink.pipeline.batching;

import org.jspecify.annotations.NullMarked;
