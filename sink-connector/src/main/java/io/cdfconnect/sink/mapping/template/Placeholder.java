package io.cdfconnect.sink.mapping.template;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.JsonReader;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * One {@code ${...}} of a template.
 *
 * @param steps field names and array positions below the root; for a header, its name
 */
record Placeholder(Root root, List<Object> steps) {

  /** The first word of a placeholder. */
  enum Root {
    TOPIC,
    PARTITION,
    OFFSET,
    TIMESTAMP,
    INDEX,
    COORDINATES,
    FIELD,
    KEY,
    VALUE,
    ITEM,
    HEADER;

    boolean hasFields() {
      return compareTo(KEY) >= 0;
    }
  }

  /** The value, which may be null or absent. */
  JsonNode find(Item item) {
    SinkRecord record = item.message().record();
    return switch (root) {
      case TOPIC -> TextNode.valueOf(record.topic());
      case PARTITION -> LongNode.valueOf(record.kafkaPartition());
      case OFFSET -> LongNode.valueOf(record.kafkaOffset());
      case TIMESTAMP -> item.message().timestamp();
      case INDEX -> LongNode.valueOf(item.index());
      case COORDINATES -> TextNode.valueOf(item.coordinates());
      case FIELD -> item.field() == null ? NullNode.getInstance() : TextNode.valueOf(item.field());
      case HEADER -> item.message().header((String) steps.get(0));
      case KEY, VALUE, ITEM -> follow(item, steps.size());
    };
  }

  /** The object or array in the message's value that holds what is found. It may be absent. */
  JsonNode parent(Item item) {
    return isInValue() && !steps.isEmpty() ? follow(item, steps.size() - 1) : Fields.ABSENT;
  }

  boolean isWholeKey() {
    return root == Root.KEY && steps.isEmpty();
  }

  boolean isInValue() {
    return root == Root.ITEM || root == Root.VALUE;
  }

  /** Whether the path passes through this field of the item, by whichever root it gets there. */
  boolean uses(Item item, String field) {
    if (!isInValue()) {
      return false;
    }
    JsonNode value = start(item);
    for (int i = 0; i < steps.size(); i++) {
      if (item.is(value)) {
        return steps.get(i) instanceof String name && Fields.selects(value, name, field);
      }
      value = step(value, i);
    }
    return false;
  }

  boolean usesOfKey(Item item, String field) {
    if (root != Root.KEY) {
      return false;
    }
    return steps.isEmpty()
        ? item.key().has(field)
        : steps.get(0) instanceof String name && Fields.selects(item.key(), name, field);
  }

  private JsonNode follow(Item item, int stepCount) {
    JsonNode value = start(item);
    for (int i = 0; i < stepCount && !value.isNull(); i++) {
      value = step(value, i);
    }
    return value;
  }

  private JsonNode start(Item item) {
    if (root != Root.VALUE) {
      return root == Root.KEY ? item.key() : item.data();
    }
    // Each element of a top-level array is a value of its own, unless a position is asked for.
    boolean byPosition = !steps.isEmpty() && steps.get(0) instanceof Integer;
    return byPosition && item.array().isArray() ? item.array() : item.document();
  }

  private JsonNode step(JsonNode given, int index) {
    if (UnavailableValue.is(given)) {
      return given;
    }
    // A database's JSON column arrives as text.
    JsonNode from = JsonReader.isJsonText(given) ? Convert.parsed(given, before(index)) : given;
    return steps.get(index) instanceof String name
        ? Fields.get(from, name)
        : from.path((Integer) steps.get(index));
  }

  private Origin before(int index) {
    Object name = index == 0 ? root.name().toLowerCase(Locale.ROOT) : steps.get(index - 1);
    return new Origin(name.toString(), null);
  }
}
