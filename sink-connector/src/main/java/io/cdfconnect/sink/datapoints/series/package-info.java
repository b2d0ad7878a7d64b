/** Learns the types of time series, and creates those that are missing. */
@NullMarked
package io.cdfconnect.sink.datapoints.series;

import org.jspecify.annotations.NullMarked;
