/** Reads Sparkplug B messages, and keeps the births that give their metrics names and types. */
@NullMarked
package io.cdfconnect.sink.datapoints.sparkplug;

import org.jspecify.annotations.NullMarked;
