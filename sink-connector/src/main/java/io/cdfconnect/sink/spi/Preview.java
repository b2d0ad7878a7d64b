package io.cdfconnect.sink.spi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One change that a write makes, in the form in which a dry run shows it to a person.
 *
 * @param action a verb, such as {@code insert} or {@code delete}
 * @param fields what is changed and how, in the order in which to show it
 * @param warnings what may yet go wrong, depending on what CDF holds
 * @param refusal why the writer would report the message instead of making this change
 */
public record Preview(
    String action, ObjectNode fields, List<String> warnings, @Nullable String refusal) {
  public Preview(String action, ObjectNode fields) {
    this(action, fields, List.of(), null);
  }

  /** Reads back an item that a write holds in its encoded form. */
  public static ObjectNode decode(byte[] item) {
    try {
      return (ObjectNode) Json.MAPPER.readTree(item);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Epoch milliseconds as ISO 8601 text in UTC. */
  public static String time(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }
}
