package io.cdfconnect.emulator.datapoints;

import org.jspecify.annotations.Nullable;

/** The points of one series in a reply. */
record Slice(Series series, Points points, StatusOptions options, @Nullable String nextCursor) {}
