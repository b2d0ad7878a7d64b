/** Measures the plugin in real workers, against baselines from the same run. */
@NullMarked
package io.cdfconnect.benchmarks;

import org.jspecify.annotations.NullMarked;
