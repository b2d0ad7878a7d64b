/** Datapoint subscriptions. */
@NullMarked
package io.cdfconnect.emulator.subscriptions;

import org.jspecify.annotations.NullMarked;
