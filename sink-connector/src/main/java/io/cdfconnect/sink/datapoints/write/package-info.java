/** Holds mapped points and deletes, and sends them to CDF. */
@NullMarked
package io.cdfconnect.sink.datapoints.write;

import org.jspecify.annotations.NullMarked;
