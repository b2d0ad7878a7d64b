package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises Debezium's change events, and takes the rows out of them. */
public final class Debezium {
  private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t");
  private static final FieldSet ENVELOPE =
      new FieldSet("op", "before", "after", "source", "transaction", "ts_ms", "ts_us", "ts_ns");

  private Debezium() {}

  /** The operation of a change event, or null for any other document. */
  public static @Nullable String operation(JsonNode document) {
    String op = document.path("op").textValue();
    if (op == null || !OPERATIONS.contains(op)) {
      return null;
    }
    JsonNode source = document.path("source");
    boolean onlyEnvelope = ENVELOPE.read(document).coversObject();
    if (document.has("after") || document.has("before")) {
      return onlyEnvelope || source.isObject() || document.has("ts_ms") ? op : null;
    }
    // A converter may leave out nulls, and then a delete or truncate has no row at all.
    return source.isObject() && (onlyEnvelope || source.has("connector")) ? op : null;
  }

  /** The row {@code before} or {@code after}, which MongoDB's connector sends as JSON text. */
  public static JsonNode row(JsonNode envelope, String side) {
    return Convert.parsed(envelope.path(side), new Origin(side, null));
  }
}
