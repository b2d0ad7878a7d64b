/** The one write path of every sink: buffering, ordering, batching, retry and offsets. */
@NullMarked
package io.cdfconnect.sink.pipeline;

import org.jspecify.annotations.NullMarked;
