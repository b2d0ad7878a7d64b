/** Sequence metadata. */
@NullMarked
package io.cdfconnect.emulator.sequences;

import org.jspecify.annotations.NullMarked;
