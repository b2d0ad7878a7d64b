/** The datapoints sink: readings become points of time series, which it creates when missing. */
@NullMarked
package io.cdfconnect.sink.datapoints;

import org.jspecify.annotations.NullMarked;
