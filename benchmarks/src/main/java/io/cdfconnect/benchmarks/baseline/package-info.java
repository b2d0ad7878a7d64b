/** Connectors that do nothing, and so show the most that Connect itself can move. */
@NullMarked
package io.cdfconnect.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
