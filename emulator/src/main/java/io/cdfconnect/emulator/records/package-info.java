/** Streams and their records. */
@NullMarked
package io.cdfconnect.emulator.records;

import org.jspecify.annotations.NullMarked;
