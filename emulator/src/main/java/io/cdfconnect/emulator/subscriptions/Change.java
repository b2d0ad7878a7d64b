package io.cdfconnect.emulator.subscriptions;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.datapoints.Points;

/** An entry in a partition's log. The series is kept as the JSON that named it at the time. */
sealed interface Change {
  String series();

  record Upserted(String series, Points points) implements Change {}

  record Deleted(String series, JsonNode range) implements Change {}

  record Joined(String series) implements Change {}

  record Left(String series) implements Change {}
}
