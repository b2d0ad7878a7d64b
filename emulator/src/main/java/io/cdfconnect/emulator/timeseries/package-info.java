/** Time series, without their datapoints. */
@NullMarked
package io.cdfconnect.emulator.timeseries;

import org.jspecify.annotations.NullMarked;
