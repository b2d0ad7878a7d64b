package io.cdfconnect.sandbox.workload;

import org.jspecify.annotations.Nullable;

/** A message for a sink. Its value is null for a tombstone. */
record Input(String key, @Nullable String value) {}
