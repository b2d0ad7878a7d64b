package io.cdfconnect.sink.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.Utf8;
import java.util.List;
import java.util.Map;

/** Converts a message's values to an event's, and refuses those that break CDF's limits. */
final class EventValues {
  static final int MAX_EXTERNAL_ID = 255;

  private static final long MAX_ID = (1L << 53) - 1;
  private static final int MAX_ASSETS = 10_000;
  private static final int MAX_METADATA_PAIRS = 256;
  private static final int MAX_METADATA_NAME_BYTES = 128;
  private static final int MAX_METADATA_VALUE_BYTES = 128_000;
  private static final int MAX_METADATA_BYTES = 200_000;

  private EventValues() {}

  static JsonNode text(JsonNode value, Origin origin, int maxLength) {
    String text = Convert.text(value, origin);
    if (text.codePointCount(0, text.length()) > maxLength) {
      throw origin.refuse(value, "text of at most " + maxLength + " characters");
    }
    return TextNode.valueOf(text);
  }

  /** A link by external id, which {@link EventLinks} looks up later. */
  static JsonNode externalId(JsonNode value, Origin origin) {
    return TextNode.valueOf(Convert.id(value, origin, MAX_EXTERNAL_ID));
  }

  /**
   * A link by CDF's numeric id. {@code byExternalId} is the field that the sender may have meant.
   */
  static JsonNode id(JsonNode value, Origin origin, EventField byExternalId) {
    long id =
        value.isTextual() && !value.textValue().strip().matches("\\d+")
            ? 0
            : Convert.int64(value, origin);
    if (id < 1 || id > MAX_ID) {
      throw origin.refuse(
          value,
          "a numeric id that CDF gave",
          "Send external ids as %s, or set %s".formatted(byExternalId.field(), byExternalId.key()));
    }
    return LongNode.valueOf(id);
  }

  /**
   * Links to assets, by external id where there is one. The source sends both lists, with a null in
   * the place of an asset that has no external id.
   */
  static JsonNode assets(
      JsonNode externalIds, Origin externalOrigin, JsonNode ids, Origin idOrigin) {
    List<JsonNode> names = listOf(externalIds);
    List<JsonNode> numbers = listOf(ids);
    int count = names.isEmpty() ? numbers.size() : names.size();
    if (count > MAX_ASSETS) {
      throw names.isEmpty()
          ? idOrigin.refuse(ids, "at most " + MAX_ASSETS + " assets")
          : externalOrigin.refuse(externalIds, "at most " + MAX_ASSETS + " assets");
    }
    ArrayNode links = Json.array();
    for (int i = 0; i < count; i++) {
      boolean byNumber = names.isEmpty() || (names.get(i).isNull() && numbers.size() == count);
      links.add(
          byNumber
              ? id(numbers.get(i), idOrigin, EventField.ASSET_EXTERNAL_IDS)
              : externalId(names.get(i), externalOrigin));
    }
    return links;
  }

  /** An object, or its JSON text, as metadata. */
  static ObjectNode metadata(JsonNode value, Origin origin) {
    JsonNode object = Convert.parsed(value, origin);
    if (!object.isObject()) {
      throw origin.refuse(value, "an object");
    }
    ObjectNode metadata = Json.object();
    object.forEachEntry(
        (name, entry) ->
            putMetadata(
                metadata, name, entry, new Origin(origin.field() + "." + name, origin.key())));
    return metadata;
  }

  /** Metadata holds only text: an object or a list is kept as JSON, and a null is left out. */
  static void putMetadata(ObjectNode metadata, String name, JsonNode value, Origin origin) {
    if (!Fields.isGiven(value)) {
      return;
    }
    if (Utf8.length(Convert.text(TextNode.valueOf(name), origin)) > MAX_METADATA_NAME_BYTES) {
      throw origin.refuse(value, "a name of at most " + MAX_METADATA_NAME_BYTES + " bytes for it");
    }
    String text =
        value.isContainerNode()
            ? Convert.json(value, origin).toString()
            : Convert.text(value, origin);
    if (Utf8.length(text) > MAX_METADATA_VALUE_BYTES) {
      throw origin.refuse(value, "at most " + MAX_METADATA_VALUE_BYTES + " bytes");
    }
    metadata.put(name, text);
  }

  static void checkMetadataSize(JsonNode metadata, Origin origin) {
    int bytes = 0;
    for (Map.Entry<String, JsonNode> pair : metadata.properties()) {
      bytes += Utf8.length(pair.getKey()) + Utf8.length(pair.getValue().asText());
    }
    if (metadata.size() > MAX_METADATA_PAIRS || bytes > MAX_METADATA_BYTES) {
      throw origin.refuse(
          "%d entries of %d bytes".formatted(metadata.size(), bytes),
          "at most %d entries and %d bytes".formatted(MAX_METADATA_PAIRS, MAX_METADATA_BYTES));
    }
  }

  private static List<JsonNode> listOf(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().toList();
    }
    return Fields.isGiven(value) ? List.of(value) : List.of();
  }
}
