/** Reads the rows of RAW tables. */
@NullMarked
package io.cdfconnect.source.raw;

import org.jspecify.annotations.NullMarked;
