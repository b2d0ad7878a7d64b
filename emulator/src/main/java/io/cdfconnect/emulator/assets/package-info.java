/** Assets. */
@NullMarked
package io.cdfconnect.emulator.assets;

import org.jspecify.annotations.NullMarked;
