/** Runs a sink task. Each package below this one is a stage on a message's way to CDF. */
@NullMarked
package io.cdfconnect.sink.pipeline;

import org.jspecify.annotations.NullMarked;
