package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Recognises Debezium's change events, and takes the rows out of them. */
public final class Debezium {
  private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t");
  private static final FieldSet ENVELOPE =
      new FieldSet("op", "before", "after", "source", "transaction", "ts_ms", "ts_us", "ts_ns");

  /** What to do about change events that come without a schema. */
  public static final String SCHEMAS_CURE =
      "Set value.converter.schemas.enable=true on the Debezium connector, or use Avro";

  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]+={0,2}");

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
      boolean whole = document.has("before") && document.has("after") && document.has("ts_ms");
      return onlyEnvelope || source.isObject() || whole ? op : null;
    }
    // A converter may leave out nulls, and then a delete or truncate has no row at all.
    return source.isObject() && (onlyEnvelope || source.has("connector")) ? op : null;
  }

  /** Whether the operation is an insert, or a row of a snapshot. */
  public static boolean creates(@Nullable String operation) {
    return "c".equals(operation) || "r".equals(operation);
  }

  /**
   * Whether this is the create that follows a change of primary key. Its header shows that also
   * when a transform has taken the row out of the envelope.
   */
  static boolean hasNewKey(SinkRecord record) {
    return record.headers().lastWithName("__debezium.oldkey") != null;
  }

  /** Whether the text could be a decimal, which Debezium sends as base64, whose schema is gone. */
  public static boolean mayBeDecimal(String text, Message message) {
    return message.isChangeEventWithoutSchema()
        && text.length() % 4 == 0
        && BASE64.matcher(text).matches();
  }

  /** The row {@code before} or {@code after}, which MongoDB's connector sends as JSON text. */
  public static JsonNode row(JsonNode envelope, String side) {
    return Convert.parsed(envelope.path(side), new Origin(side, null));
  }
}
