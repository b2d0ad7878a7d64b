/** Queues the messages that Connect hands over, and maps them to writes. */
@NullMarked
package io.cdfconnect.sink.pipeline.intake;

import org.jspecify.annotations.NullMarked;
