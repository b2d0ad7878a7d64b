/** Seeded changes sent through all eleven connectors, and the check of where they ended up. */
@NullMarked
package io.cdfconnect.sandbox.workload;

import org.jspecify.annotations.NullMarked;
