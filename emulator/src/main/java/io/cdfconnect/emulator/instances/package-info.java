/** Nodes and edges. */
@NullMarked
package io.cdfconnect.emulator.instances;

import org.jspecify.annotations.NullMarked;
