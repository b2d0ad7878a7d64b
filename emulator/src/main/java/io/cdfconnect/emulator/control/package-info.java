/** The controls of one project: clock, faults, limits, behaviour and statistics. */
@NullMarked
package io.cdfconnect.emulator.control;

import org.jspecify.annotations.NullMarked;
