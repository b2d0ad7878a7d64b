package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.mapping.convert.Utf8;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.time.Timestamps;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the values of one item as their properties' types, within CDF's limits. */
final class ValueWriter {
  // These two hold for a value, and for all the values of a list together.
  private static final int MAX_TEXT_BYTES = 128_000;
  private static final int MAX_JSON_BYTES = 40_960;

  private static final int MAX_JSON_KEYS = 256;
  private static final int MAX_JSON_KEY_LENGTH = 128;
  private static final int MAX_JSON_TEXT_BYTES = 10_240;

  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private final Timestamps timestamps;
  private final DecimalSeparator separator;
  private final Item item;
  private final String space;
  private final Consumer<String> doubts;
  private final List<InstanceId> targets = new ArrayList<>();

  /**
   * Begins an item.
   *
   * @param doubts is told before a value is refused by a rule that CDF lets a definition loosen
   */
  ValueWriter(
      Timestamps timestamps,
      DecimalSeparator separator,
      Item item,
      String space,
      Consumer<String> doubts) {
    this.timestamps = timestamps;
    this.separator = separator;
    this.item = item;
    this.space = space;
    this.doubts = doubts;
  }

  /** The nodes that the relations written so far point to. */
  List<InstanceId> targets() {
    return targets;
  }

  void write(JsonGenerator json, Property property, JsonNode value, Origin origin)
      throws IOException {
    if (UnavailableValue.is(value)) {
      throw origin.refuse(value, "a value");
    }
    int bytes =
        property.list()
            ? writeList(json, property, value, origin)
            : writeOne(json, property, value, origin);
    int limit = property.type() == PropertyType.JSON ? MAX_JSON_BYTES : MAX_TEXT_BYTES;
    if (bytes > limit) {
      throw origin.refuse(value, "at most %d bytes in all, not %d".formatted(limit, bytes));
    }
  }

  private int writeList(JsonGenerator json, Property property, JsonNode value, Origin origin)
      throws IOException {
    // A database's JSON column arrives as text.
    boolean encoded = value.isTextual() && value.textValue().stripLeading().startsWith("[");
    JsonNode list = encoded ? Convert.parsed(value, origin) : value;
    if (!list.isArray()) {
      throw origin.refuse(value, "an array, as the property is a list");
    }
    if (list.size() > property.maxListSize()) {
      doubts.accept(property.identifier());
      throw origin.refuse(list, "at most " + property.maxListSize() + " values");
    }
    json.writeStartArray();
    int bytes = 0;
    int position = 0;
    for (JsonNode element : list) {
      Origin at = new Origin(origin.field() + '[' + position++ + ']', origin.key());
      bytes += writeOne(json, property, element, at);
    }
    json.writeEndArray();
    return bytes;
  }

  /** Returns the size of a value whose size CDF limits, else 0. */
  private int writeOne(JsonGenerator json, Property property, JsonNode value, Origin origin)
      throws IOException {
    switch (property.type()) {
      case TEXT, RESOURCE -> {
        return writeText(json, property, Convert.text(value, origin), origin);
      }
      case JSON -> {
        return writeJson(json, jsonObject(value, origin));
      }
      case OTHER -> writeJson(json, Convert.json(Convert.parsed(value, origin), origin));
      case BOOLEAN -> json.writeBoolean(Convert.bool(value, origin));
      case INT32 -> json.writeNumber(Convert.int32(separator.settle(value, origin), origin));
      case INT64 -> json.writeNumber(Convert.int64(separator.settle(value, origin), origin));
      case FLOAT32 ->
          json.writeNumber(
              (float) finite(Convert.float32(separator.settle(value, origin), origin), origin));
      case FLOAT64 ->
          json.writeNumber(
              finite(Convert.float64(separator.settle(value, origin), origin), origin));
      case TIMESTAMP ->
          json.writeString(
              TIMESTAMP.format(Instant.ofEpochMilli(timestamps.millis(value, item, origin))));
      case DATE -> json.writeString(timestamps.date(value, item, origin).toString());
      case ENUM -> json.writeString(enumValue(property, Convert.text(value, origin), origin));
      case DIRECT -> {
        InstanceId target = NodeIds.read(value, space, origin);
        targets.add(target);
        NodeIds.write(json, target);
      }
    }
    return 0;
  }

  private int writeText(JsonGenerator json, Property property, String text, Origin origin)
      throws IOException {
    if (text.indexOf(0) >= 0) {
      throw origin.refuse(text, "text without NUL characters");
    }
    int bytes = Utf8.length(text);
    if (bytes > property.maxTextBytes()) {
      doubts.accept(property.identifier());
      throw origin.refuse(
          text, "at most %d bytes of UTF-8, not %d".formatted(property.maxTextBytes(), bytes));
    }
    json.writeString(text);
    return bytes;
  }

  private static int writeJson(JsonGenerator json, JsonNode value) throws IOException {
    SerializedString encoded = new SerializedString(value.toString());
    json.writeRawValue(encoded);
    return encoded.asUnquotedUTF8().length;
  }

  private static JsonNode jsonObject(JsonNode value, Origin origin) {
    JsonNode object = Convert.json(Convert.parsed(value, origin), origin);
    // CDF's documents disagree on arrays, so those are left for it to judge.
    if (!object.isContainerNode()) {
      throw origin.refuse(value, "a JSON object, since a json property holds no single value");
    }
    if (object.isObject() && object.size() > MAX_JSON_KEYS) {
      throw origin.refuse(value, "a JSON object of at most " + MAX_JSON_KEYS + " keys");
    }
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      String key = entry.getKey();
      if (key.codePointCount(0, key.length()) > MAX_JSON_KEY_LENGTH
          || (entry.getValue().isTextual()
              && Utf8.length(entry.getValue().asText()) > MAX_JSON_TEXT_BYTES)) {
        throw origin.refuse(
            value,
            "keys of at most %d characters and values of at most %d bytes, unlike %s"
                .formatted(MAX_JSON_KEY_LENGTH, MAX_JSON_TEXT_BYTES, Text.quote(key)));
      }
    }
    return object;
  }

  private String enumValue(Property property, String text, Origin origin) {
    if (!property.enumValues().contains(text)) {
      doubts.accept(property.identifier() + '=' + Text.shorten(text, 200));
      throw origin.refuse(text, "one of " + String.join(", ", property.enumValues()));
    }
    return text;
  }

  private static double finite(double number, Origin origin) {
    if (!Double.isFinite(number)) {
      throw origin.refuse(DoubleNode.valueOf(number), "a finite number");
    }
    return number;
  }
}
