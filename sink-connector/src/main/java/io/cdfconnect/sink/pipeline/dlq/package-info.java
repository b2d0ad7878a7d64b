/** Reports bad messages to Connect's dead-letter queue. */
@NullMarked
package io.cdfconnect.sink.pipeline.dlq;

import org.jspecify.annotations.NullMarked;
