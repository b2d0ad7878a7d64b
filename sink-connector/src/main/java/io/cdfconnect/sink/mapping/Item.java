package io.cdfconnect.sink.mapping;

import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** One thing to write or delete: a message's value, or one element of its array. */
public final class Item {
  /** What the message asks for. */
  public enum Kind {
    WRITE,
    /** A Debezium delete. The item's data is the row as it was, else the key. */
    DELETE,
    /** A null value. The item's data is the key. */
    TOMBSTONE
  }

  static final int WHOLE = -1;

  final Message message;
  private final Kind kind;
  private final @Nullable Object document;
  private final @Nullable Object data;
  private final int index;
  private final @Nullable String field;

  Item(
      Message message,
      Kind kind,
      @Nullable Object document,
      @Nullable Object data,
      int index,
      @Nullable String field) {
    this.message = message;
    this.kind = kind;
    this.document = document;
    this.data = data;
    this.index = index;
    this.field = field;
  }

  public SinkRecord record() {
    return message.record;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isDelete() {
    return kind != Kind.WRITE;
  }

  /** The item itself: an object to read with {@link Fields}, a list or a scalar. */
  public @Nullable Object data() {
    return data;
  }

  /** One of the item's fields, as {@link Fields#get} finds it. */
  public @Nullable Object get(String name) {
    return Fields.get(data, name);
  }

  /** The message key: null, a scalar or an object. */
  public @Nullable Object key() {
    return message.key();
  }

  /** Whether the message can hold other items too, so that its key does not name this one. */
  public boolean isElement() {
    return index != WHOLE;
  }

  /** The item's position in its message, from 0. */
  public int index() {
    return Math.max(index, 0);
  }

  /** Names the item by its place in Kafka, which no transform or replay changes. */
  public String coordinates() {
    SinkRecord record = message.record;
    String place =
        record.originalTopic()
            + '-'
            + record.originalKafkaPartition()
            + '-'
            + record.originalKafkaOffset();
    return isElement() ? place + '-' + index : place;
  }

  /** This item as one column of a wide row, which gives {@code ${field}} its value. */
  public Item withField(String name) {
    return new Item(message, kind, document, data, index, name);
  }

  /** This item with other data, for a format that nests items within items. */
  public Item withData(@Nullable Object nested) {
    return new Item(message, kind, document, nested, index, field);
  }

  /**
   * Runs {@code action} on each part of this item. A part that is bad is reported with the message
   * once all has been read, and does not stop the others.
   *
   * @param name what to call the list in an error; null when the parts' own errors name them
   */
  public <T extends @Nullable Object> void forEachPart(
      @Nullable String name, List<T> parts, Consumer<T> action) {
    int position = 0;
    for (T part : parts) {
      try {
        action.accept(part);
      } catch (BadMessageException e) {
        String item = isElement() ? "Item " + index : "";
        String within = isElement() ? item + ", " : "In ";
        message.fault(name == null ? item : within + name + "[" + position + "]", e);
      }
      position++;
    }
  }

  @Nullable Object document() {
    return document;
  }

  @Nullable String field() {
    return field;
  }
}
