/** A real broker, real Connect workers and the CDF emulator, all on loopback. */
@NullMarked
package io.cdfconnect.sandbox;

import org.jspecify.annotations.NullMarked;
