/** Events. */
@NullMarked
package io.cdfconnect.emulator.events;

import org.jspecify.annotations.NullMarked;
