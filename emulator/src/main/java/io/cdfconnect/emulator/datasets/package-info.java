/** Data sets. */
@NullMarked
package io.cdfconnect.emulator.datasets;

import org.jspecify.annotations.NullMarked;
