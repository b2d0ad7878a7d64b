/** RAW databases, tables and rows. */
@NullMarked
package io.cdfconnect.emulator.raw;

import org.jspecify.annotations.NullMarked;
