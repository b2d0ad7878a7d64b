package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.Map;
import java.util.StringJoiner;

/** Makes one id of a message key with several fields, such as a table's composite primary key. */
public final class CompositeKey {
  private CompositeKey() {}

  /**
   * The values of the key's fields in order, joined by {@code |}. A backslash goes before each bar
   * and backslash in a value, so that no two keys give the same text. Any other key stays as it is.
   */
  public static JsonNode joined(Item item, Origin origin) {
    JsonNode key = item.key();
    if (!key.isObject() || key.size() < 2) {
      return key;
    }
    // Without schemas JsonConverter gives a HashMap, whose order would make another id.
    if (item.message().record().key() instanceof Map) {
      throw origin.refuse(
          key,
          "its fields in their order, which the converter has lost",
          "Set key.converter to ByteArrayConverter, or name each field in %s, as in ${key.a}|${key.b}"
              .formatted(origin.key()));
    }
    StringJoiner id = new StringJoiner("|");
    key.forEachEntry(
        (name, value) -> {
          String text = Convert.text(value, new Origin("${key." + name + "}", origin.key()));
          id.add(text.replace("\\", "\\\\").replace("|", "\\|"));
        });
    return TextNode.valueOf(id.toString());
  }
}
