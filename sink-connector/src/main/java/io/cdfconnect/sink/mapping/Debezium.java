package io.cdfconnect.sink.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the mapping knows of Debezium's change events. */
public final class Debezium {
  private static final String UNAVAILABLE = "__debezium_unavailable_value";
  private static final byte[] UNAVAILABLE_BYTES = UNAVAILABLE.getBytes(UTF_8);

  /** As it stands in a column of text, of bytes, of UUIDs, and of type hstore. */
  private static final List<String> UNAVAILABLE_TEXTS =
      List.of(
          UNAVAILABLE,
          Base64.getEncoder().encodeToString(UNAVAILABLE_BYTES),
          UUID.nameUUIDFromBytes(UNAVAILABLE_BYTES).toString(),
          "{\"%s\":\"%s\"}".formatted(UNAVAILABLE, UNAVAILABLE));

  private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t");
  private static final FieldSet ENVELOPE =
      new FieldSet("op", "before", "after", "source", "transaction", "ts_ms", "ts_us", "ts_ns");

  private Debezium() {}

  /**
   * Whether this is the placeholder for a large column that an update left unchanged. A patch
   * leaves such a field out; {@link Convert} refuses it.
   */
  public static boolean isUnavailable(@Nullable Object value) {
    if (value instanceof String text) {
      return UNAVAILABLE_TEXTS.contains(text);
    }
    if (value instanceof byte[] || value instanceof ByteBuffer) {
      return Arrays.equals(Payloads.bytes(value), UNAVAILABLE_BYTES);
    }
    if (value instanceof List<?> list) {
      return list.size() == 1
          ? !(list.get(0) instanceof List) && isUnavailable(list.get(0))
          : spellsPlaceholder(list);
    }
    return value instanceof Map<?, ?> map
        && map.size() == 1
        && UNAVAILABLE.equals(map.get(UNAVAILABLE));
  }

  /** The operation of a change envelope, or null for any other document. */
  static @Nullable String operation(@Nullable Object document) {
    if (!(Fields.exact(document, "op") instanceof String op) || !OPERATIONS.contains(op)) {
      return null;
    }
    boolean hasRow =
        !Fields.isAbsent(Fields.exact(document, "after"))
            || !Fields.isAbsent(Fields.exact(document, "before"));
    boolean hasSource = Fields.isObject(Fields.exact(document, "source"));
    boolean onlyEnvelope = ENVELOPE.read(document).coversObject();
    // A converter may leave out nulls, and then a delete or truncate has no row at all.
    return (hasRow && (hasSource || onlyEnvelope)) || (hasSource && onlyEnvelope) ? op : null;
  }

  /** The row {@code before} or {@code after}, which MongoDB's connector sends as JSON text. */
  static @Nullable Object row(@Nullable Object envelope, String side) {
    Object row = Fields.exact(envelope, side);
    return row instanceof String ? Convert.parsed(row, new Origin(side, null)) : row;
  }

  /** In an array of integers the placeholder is its bytes. */
  private static boolean spellsPlaceholder(List<?> list) {
    if (list.size() != UNAVAILABLE_BYTES.length) {
      return false;
    }
    for (int i = 0; i < UNAVAILABLE_BYTES.length; i++) {
      if (!(list.get(i) instanceof Number n) || n.longValue() != UNAVAILABLE_BYTES[i]) {
        return false;
      }
    }
    return true;
  }
}
