/** What a series gets besides its type when the sink creates it: the {@code cdf.series.*} keys. */
@NullMarked
package io.cdfconnect.sink.datapoints.details;

import org.jspecify.annotations.NullMarked;
