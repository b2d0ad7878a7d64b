/** Reads assets, and the metadata of time series, files and sequences. */
@NullMarked
package io.cdfconnect.source.catalog;

import org.jspecify.annotations.NullMarked;
