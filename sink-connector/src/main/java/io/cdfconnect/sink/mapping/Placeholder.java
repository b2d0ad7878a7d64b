package io.cdfconnect.sink.mapping;

import java.util.List;
import java.util.Locale;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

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

  /** The value, null, or {@link Fields#ABSENT}. */
  @Nullable Object find(Item item) {
    SinkRecord record = item.record();
    return switch (root) {
      case TOPIC -> record.topic();
      case PARTITION -> record.kafkaPartition();
      case OFFSET -> record.kafkaOffset();
      case TIMESTAMP ->
          record.timestamp() == null ? Fields.ABSENT : new EpochMillis(record.timestamp());
      case INDEX -> item.index();
      case COORDINATES -> item.coordinates();
      case FIELD -> item.field();
      case HEADER -> header(record.headers().lastWithName((String) steps.get(0)));
      case KEY, VALUE, ITEM -> {
        Object value = start(item);
        for (int i = 0; i < steps.size() && value != null; i++) {
          value = step(value, i);
        }
        yield value;
      }
    };
  }

  boolean isInValue() {
    return root == Root.ITEM || root == Root.VALUE;
  }

  /** Whether the path passes through this field of the item, by whichever root it gets there. */
  boolean uses(Item item, String field) {
    if (!isInValue()) {
      return false;
    }
    Object value = start(item);
    for (int i = 0; i < steps.size(); i++) {
      if (value == item.data()) {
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
        ? !Fields.isAbsent(Fields.exact(item.key(), field))
        : steps.get(0) instanceof String name && Fields.selects(item.key(), name, field);
  }

  private @Nullable Object start(Item item) {
    if (root != Root.VALUE) {
      return root == Root.KEY ? item.key() : item.data();
    }
    // Each element of a top-level array is a value of its own, unless a position is asked for.
    boolean byPosition = !steps.isEmpty() && steps.get(0) instanceof Integer;
    return byPosition && item.message.array != null ? item.message.array : item.document();
  }

  private @Nullable Object step(@Nullable Object given, int index) {
    if (Debezium.isUnavailable(given)) {
      return given;
    }
    // A database's JSON column arrives as text.
    Object from = Payloads.isJsonText(given) ? Convert.parsed(given, before(index)) : given;
    Object step = steps.get(index);
    if (step instanceof String name) {
      return Fields.get(from, name);
    }
    int position = (Integer) step;
    return from instanceof List<?> list && position < list.size()
        ? list.get(position)
        : Fields.ABSENT;
  }

  private Origin before(int index) {
    Object name = index == 0 ? root.name().toLowerCase(Locale.ROOT) : steps.get(index - 1);
    return new Origin(name.toString(), null);
  }

  private static @Nullable Object header(@Nullable Header header) {
    if (header == null) {
      return Fields.ABSENT;
    }
    Object value = LogicalTypes.read(header.schema(), header.value());
    return value instanceof byte[] bytes ? Payloads.decode(bytes) : value;
  }
}
