package io.cdfconnect.sink.mapping.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * Recognises the placeholder that Debezium sends for a large column which an update left unchanged.
 * A patch leaves such a field out, and {@link Convert} refuses it.
 */
public final class UnavailableValue {
  private static final String TEXT = "__debezium_unavailable_value";
  private static final byte[] BYTES = TEXT.getBytes(UTF_8);

  /** The placeholder as it stands in a column of text, of bytes, of UUIDs, and of type hstore. */
  private static final List<String> SPELLINGS =
      List.of(
          TEXT,
          Base64.getEncoder().encodeToString(BYTES),
          UUID.nameUUIDFromBytes(BYTES).toString(),
          "{\"%s\":\"%s\"}".formatted(TEXT, TEXT));

  private UnavailableValue() {}

  public static boolean is(JsonNode value) {
    return switch (value.getNodeType()) {
      case STRING -> SPELLINGS.contains(value.textValue());
      case BINARY -> Arrays.equals(((BinaryNode) value).binaryValue(), BYTES);
      case ARRAY ->
          value.size() == 1 ? !value.get(0).isArray() && is(value.get(0)) : holdsTheBytes(value);
      case OBJECT -> value.size() == 1 && TEXT.equals(value.path(TEXT).textValue());
      default -> false;
    };
  }

  /** In an array of integers, Debezium sends the bytes of the placeholder. */
  private static boolean holdsTheBytes(JsonNode array) {
    return array.size() == BYTES.length
        && IntStream.range(0, BYTES.length)
            .allMatch(i -> array.get(i).isNumber() && array.get(i).longValue() == BYTES[i]);
  }
}
