/** Reads the quality of a reading, in any of the schemes that plants use, as an OPC UA status. */
@NullMarked
package io.cdfconnect.sink.datapoints.status;

import org.jspecify.annotations.NullMarked;
