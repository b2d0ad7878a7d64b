package io.cdfconnect.sink.mapping;

import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.Item.Kind;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Finds the items in a message, in whatever form the converter hands it over. */
public final class MessageReader {
  private final @Nullable Template items;
  private final Deletes deletes;

  /** Reads the keys of {@link MappingKeys#defineReading}. */
  public MessageReader(AbstractConfig config, TaskMetrics metrics) {
    items = MappingKeys.template(config, MappingKeys.ITEMS);
    deletes = new Deletes(MappingKeys.onDelete(config), metrics);
  }

  /** The policy, for deletes that only the target can recognise. */
  public Deletes deletes() {
    return deletes;
  }

  /**
   * Hands each item to {@code target}, in order; deletes only when {@code cdf.on.delete=delete}.
   *
   * @throws BadMessageException for the first bad item, be it the target that refuses it, once all
   *     the good ones have been handed over
   * @throws org.apache.kafka.common.config.ConfigException when what is refused comes from the
   *     config alone
   */
  public void read(SinkRecord record, Consumer<Item> target) {
    Message message = new Message(record, target);
    try {
      value(message, LogicalTypes.read(record.valueSchema(), record.value()));
    } catch (BadMessageException e) {
      message.fault("", e);
    }
    message.throwFirstFault();
  }

  private void value(Message message, @Nullable Object value) {
    if (value != null && Payloads.isEncoded(value)) {
      List<@Nullable Object> documents = Payloads.documents(value);
      if (documents.size() == 1) {
        document(message, documents.get(0), false);
      } else {
        documents.forEach(one -> part(message, () -> document(message, one, true)));
      }
    } else {
      document(message, value, false);
    }
  }

  private void document(Message message, @Nullable Object given, boolean oneOfSeveral) {
    if (given instanceof BadMessageException brokenLine) {
      throw brokenLine;
    }
    Object document = SchemaWrapper.unwrap(given);
    if (document != given && Payloads.isJsonText(document)) {
      document = Convert.parsed(document, new Origin("payload", null));
    }
    if (document == null && !oneOfSeveral) {
      if (deletes.admit("tombstone")) {
        message.target.accept(
            new Item(message, Kind.TOMBSTONE, message.key(), message.key(), Item.WHOLE, null));
      }
    } else if (document instanceof List<?> array && !holdsItems(message, array)) {
      message.array = array;
      for (Object element : array) {
        part(message, () -> body(message, SchemaWrapper.unwrap(element), true));
      }
      message.array = null;
    } else {
      body(message, document, oneOfSeveral);
    }
  }

  /** Whether {@code cdf.items} is about a top-level array, not about each of its elements. */
  private boolean holdsItems(Message message, List<?> array) {
    return items != null
        && items.find(new Item(message, Kind.WRITE, array, array, Item.WHOLE, null))
            instanceof List;
  }

  private void body(Message message, @Nullable Object document, boolean element) {
    String operation = Debezium.operation(document);
    if (operation == null) {
      emit(message, Kind.WRITE, document, document, element);
    } else if (operation.equals("d")) {
      if (deletes.admit("Debezium delete")) {
        Object before = Debezium.row(document, "before");
        boolean byKey = !Fields.isObject(before) && !element;
        emit(message, Kind.DELETE, document, byKey ? message.key() : before, element);
      }
    } else if (operation.equals("t")) {
      if (deletes.admit("Debezium truncate")) {
        throw new BadMessageException(
            "The message is a Debezium truncate, which does not say what rows it removed. Delete"
                + " them in CDF, or have Debezium skip truncates (skipped.operations=t).");
      }
    } else {
      Object after = Debezium.row(document, "after");
      if (!Fields.isObject(after)) {
        throw new Origin("after", null).refuse(after, "the row, in a Debezium create or update");
      }
      emit(message, Kind.WRITE, document, after, element);
    }
  }

  private void emit(
      Message message,
      Kind kind,
      @Nullable Object document,
      @Nullable Object data,
      boolean element) {
    Item item =
        new Item(message, kind, document, data, element ? message.nextIndex : Item.WHOLE, null);
    if (items == null) {
      message.target.accept(item);
      return;
    }
    Object array = Convert.parsed(items.find(item), items.origin());
    if (!(array instanceof List<?> elements)) {
      throw items.origin().refuse(array, "an array");
    }
    for (Object each : elements) {
      Item one = new Item(message, kind, document, each, message.nextIndex, null);
      part(message, () -> message.target.accept(one));
    }
  }

  /** Reads a part whose fault must not stop the others, and numbers it unless it holds parts. */
  private static void part(Message message, Runnable reading) {
    int index = message.nextIndex;
    try {
      reading.run();
    } catch (BadMessageException e) {
      message.fault("Item " + index, e);
    }
    if (message.nextIndex == index) {
      message.nextIndex++;
    }
  }
}
