package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.function.Consumer;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * One thing to write or delete.
 *
 * @param document what holds the item: the object around {@code cdf.items}, Debezium's envelope, or
 *     the input of the jq programs
 * @param array the message's top-level array if the document is one of its elements, else absent
 * @param data the item itself
 * @param position its place in the message, or {@link #WHOLE} if the message holds no other
 * @param field the value of {@code ${field}}, for a column of a wide row
 */
public record Item(
    Message message,
    Kind kind,
    JsonNode array,
    JsonNode document,
    JsonNode data,
    int position,
    @Nullable String field) {
  public static final int WHOLE = -1;

  /** What the message asks for. */
  public enum Kind {
    WRITE,
    /** A write of a row that is new, by Debezium's insert or snapshot. */
    DEBEZIUM_CREATE,
    /** An output of {@code cdf.jq} with {@code "$delete": true}. */
    JQ_DELETE,
    /** The item's data is the row as it was, else the key. */
    DEBEZIUM_DELETE,
    /** A null value. The item's data is the key. */
    TOMBSTONE
  }

  public boolean isDelete() {
    return kind != Kind.WRITE && kind != Kind.DEBEZIUM_CREATE;
  }

  /**
   * Whether a patch should leave a value out, because it is Debezium's placeholder for a column
   * that did not change.
   *
   * @throws BadMessageException if the row is new, so that there is no stored value to keep
   */
  public boolean leavesUnchanged(JsonNode value, Origin origin) {
    if (!UnavailableValue.is(value)) {
      return false;
    }
    if (kind == Kind.DEBEZIUM_CREATE || Debezium.hasNewKey(message.record())) {
      throw origin.refuse(value, "the value itself");
    }
    return true;
  }

  /** One of the item's fields, as {@link Fields#get} finds it. */
  public JsonNode get(String name) {
    return Fields.get(data, name);
  }

  /** The message key: null, a scalar or an object. */
  public JsonNode key() {
    return message.key();
  }

  /** Whether the message can hold other items too, so that its key does not name this one. */
  public boolean isElement() {
    return position != WHOLE;
  }

  /** Whether this is the whole document, not something that was taken or made from it. */
  public boolean isDocument() {
    return is(document);
  }

  /** Whether the value is the item itself, not merely equal to it. */
  @SuppressWarnings("ReferenceEquality")
  public boolean is(JsonNode value) {
    return data == value;
  }

  /** The item's position in its message, from 0. */
  public int index() {
    return Math.max(position, 0);
  }

  /** Names the item by its place in Kafka, which no transform or replay changes. */
  public String coordinates() {
    SinkRecord record = message.record();
    String place =
        record.originalTopic()
            + '-'
            + record.originalKafkaPartition()
            + '-'
            + record.originalKafkaOffset();
    return isElement() ? place + '-' + position : place;
  }

  /** This item as one column of a wide row, which gives {@code ${field}} its value. */
  public Item withField(String name) {
    return new Item(message, kind, array, document, data, position, name);
  }

  /** This item with other data, for a format that nests items within items. */
  public Item withData(JsonNode nested) {
    return new Item(message, kind, array, document, nested, position, field);
  }

  /** This item as a delete, or a write, of other data. */
  public Item as(Kind newKind, JsonNode newData) {
    return new Item(message, newKind, array, document, newData, position, field);
  }

  /** The next one of several items that were found in this one. */
  public Item element(JsonNode element) {
    return new Item(message, kind, array, document, element, message.nextIndex(), field);
  }

  /**
   * Runs {@code action} on each part of this item. A part that is bad is reported with the message
   * once all has been read, and does not stop the others.
   *
   * @param name what to call the list in an error; null when the parts' own errors name them
   */
  public <T> void forEachPart(@Nullable String name, Iterable<T> parts, Consumer<T> action) {
    int count = 0;
    for (T part : parts) {
      try {
        action.accept(part);
      } catch (BadMessageException e) {
        String item = isElement() ? "Item " + position : "";
        String within = isElement() ? item + ", " : "In ";
        message.noteFault(name == null ? item : within + name + "[" + count + "]", e);
      }
      count++;
    }
  }
}
