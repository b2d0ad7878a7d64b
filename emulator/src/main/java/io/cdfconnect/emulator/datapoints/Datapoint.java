package io.cdfconnect.emulator.datapoints;

import org.jspecify.annotations.Nullable;

/**
 * A stored point, as tests read it.
 *
 * @param value a {@code Double}, a {@code String}, or null for a Bad point without a value
 * @param status 0 for Good
 */
public record Datapoint(long timestamp, @Nullable Object value, long status) {}
