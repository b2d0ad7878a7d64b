/** Datapoints, in JSON and protobuf. */
@NullMarked
package io.cdfconnect.emulator.datapoints;

import org.jspecify.annotations.NullMarked;
