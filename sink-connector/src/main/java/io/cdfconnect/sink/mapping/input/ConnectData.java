package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.JsonReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** Copies what a converter or transform hands over (a Struct, Map, List or scalar) into a tree. */
final class ConnectData {
  private ConnectData() {}

  static JsonNode read(@Nullable Schema schema, @Nullable Object value) {
    return read(schema, value, 1);
  }

  private static JsonNode read(@Nullable Schema schema, @Nullable Object value, int depth) {
    if (value == null) {
      return NullNode.getInstance();
    }
    JsonNode node = scalar(value);
    if (node == null) {
      node = container(schema, value, depth);
    }
    return schema == null || schema.name() == null
        ? node
        : LogicalTypes.read(schema.name(), Fields.ABSENT, node);
  }

  /** Returns null for a value that holds others, and for one of an unknown class. */
  @SuppressWarnings("JavaUtilDate") // Connect's own logical types are java.util.Date.
  private static @Nullable JsonNode scalar(Object value) {
    // Apicurio's AvroConverter hands over a key or value that is plain text as Avro's own Utf8.
    if (value instanceof String || value instanceof CharSequence) {
      return TextNode.valueOf(value.toString());
    }
    if (value instanceof Number number) {
      return number(number);
    }
    if (value instanceof byte[] bytes) {
      return BinaryNode.valueOf(bytes);
    }
    if (value instanceof Boolean bool) {
      return BooleanNode.valueOf(bool);
    }
    if (value instanceof ByteBuffer buffer) {
      byte[] copy = new byte[buffer.remaining()];
      buffer.duplicate().get(copy);
      return BinaryNode.valueOf(copy);
    }
    return value instanceof Date date ? new POJONode(Instant.ofEpochMilli(date.getTime())) : null;
  }

  private static JsonNode number(Number number) {
    if (number instanceof Double) {
      return DoubleNode.valueOf(number.doubleValue());
    }
    if (number instanceof Float) {
      // 0.1f is 0.1 through JsonConverter, and must not be 0.10000000149 through Avro.
      return DoubleNode.valueOf(
          Double.parseDouble(NumberOutput.toString(number.floatValue(), true)));
    }
    if (number instanceof BigDecimal || number instanceof BigInteger) {
      return DecimalNode.valueOf(
          number instanceof BigInteger whole ? new BigDecimal(whole) : (BigDecimal) number);
    }
    return LongNode.valueOf(number.longValue());
  }

  private static JsonNode container(@Nullable Schema schema, Object value, int depth) {
    if (depth > JsonReader.MAX_DEPTH) {
      throw JsonReader.tooDeep();
    }
    if (value instanceof Struct struct) {
      ObjectNode object = Json.object();
      for (Field field : struct.schema().fields()) {
        // Struct.get answers an explicit null with the schema's default.
        Object given =
            field.schema().defaultValue() == null
                ? struct.get(field)
                : struct.getWithoutDefault(field.name());
        object.set(field.name(), read(field.schema(), given, depth + 1));
      }
      return object;
    }
    boolean hasElements =
        schema != null && (schema.type() == Schema.Type.MAP || schema.type() == Schema.Type.ARRAY);
    Schema elements = schema != null && hasElements ? schema.valueSchema() : null;
    if (value instanceof Map<?, ?> map) {
      ObjectNode object = Json.object();
      map.forEach(
          (name, each) -> object.set(String.valueOf(name), read(elements, each, depth + 1)));
      return object;
    }
    if (value instanceof List<?> list) {
      ArrayNode array = Json.array();
      list.forEach(each -> array.add(read(elements, each, depth + 1)));
      return array;
    }
    return new POJONode(value);
  }
}
