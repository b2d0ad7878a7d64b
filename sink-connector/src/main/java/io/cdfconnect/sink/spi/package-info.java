/** What a sink implements for one kind of CDF resource, and all that the pipeline knows of it. */
@NullMarked
package io.cdfconnect.sink.spi;

import org.jspecify.annotations.NullMarked;
