/** Reads a subscription's changes and, if a backfill is configured, its members' history. */
@NullMarked
package io.cdfconnect.source.datapoints;

import org.jspecify.annotations.NullMarked;
