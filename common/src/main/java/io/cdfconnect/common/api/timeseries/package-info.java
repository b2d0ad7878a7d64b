/** The APIs of time series, their datapoints and datapoint subscriptions. */
@NullMarked
package io.cdfconnect.common.api.timeseries;

import org.jspecify.annotations.NullMarked;
