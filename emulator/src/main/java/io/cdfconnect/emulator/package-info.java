/** A strict, stateful, in-memory CDF and token issuer, in-process or as a program. */
@NullMarked
package io.cdfconnect.emulator;

import org.jspecify.annotations.NullMarked;
