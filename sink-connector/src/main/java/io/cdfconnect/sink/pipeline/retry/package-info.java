/** Decides when a batch may be sent, and what follows when CDF fails or refuses it. */
@NullMarked
package io.cdfconnect.sink.pipeline.retry;

import org.jspecify.annotations.NullMarked;
