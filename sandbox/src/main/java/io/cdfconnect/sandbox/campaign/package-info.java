/** A seeded series of faults, struck while the workload runs. */
@NullMarked
package io.cdfconnect.sandbox.campaign;

import org.jspecify.annotations.NullMarked;
