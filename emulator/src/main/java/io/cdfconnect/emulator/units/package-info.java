/** CDF's unit catalog. */
@NullMarked
package io.cdfconnect.emulator.units;

import org.jspecify.annotations.NullMarked;
