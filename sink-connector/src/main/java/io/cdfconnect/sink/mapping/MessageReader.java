package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.BinaryDecoder;
import io.cdfconnect.sink.mapping.input.Debezium;
import io.cdfconnect.sink.mapping.input.DocumentReader;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.input.Item.Kind;
import io.cdfconnect.sink.mapping.input.JqStage;
import io.cdfconnect.sink.mapping.input.Message;
import io.cdfconnect.sink.mapping.input.OtherFormats;
import io.cdfconnect.sink.mapping.input.Parts;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the items in a message. It takes each document through the named format, {@code cdf.jq},
 * Debezium's envelope and {@code cdf.items}, as far as those apply.
 */
public final class MessageReader {
  private static final Logger LOG = LoggerFactory.getLogger(MessageReader.class);
  private static final String DELETE_MARK = "$delete";

  private final DocumentReader documents;
  private final @Nullable JqStage format;
  private final @Nullable JqStage jq;
  private final @Nullable Template items;
  private final Deletes deletes;
  private final TaskMetrics metrics;
  private boolean warnedOfSchemas;

  /** Reads the keys of {@link MappingKeys#defineReading}. */
  public MessageReader(AbstractConfig config, TaskMetrics metrics) {
    this(config, metrics, null);
  }

  /** A reader for a sink that may take a format which is not text. */
  public MessageReader(
      AbstractConfig config, TaskMetrics metrics, @Nullable BinaryDecoder binaryDecoder) {
    this.metrics = metrics;
    documents = new DocumentReader(config, binaryDecoder);
    format = JqStage.ofFormat(config);
    jq = JqStage.ofUser(config);
    items = MappingKeys.template(config, MappingKeys.ITEMS);
    deletes = new Deletes(MappingKeys.onDelete(config), metrics);
  }

  /** The policy, for deletes that only the sink can recognise. */
  public Deletes deletes() {
    return deletes;
  }

  /**
   * Hands each item to {@code out}, in order. Deletes come only when {@code cdf.on.delete=delete}.
   *
   * @throws BadMessageException for the first bad item, also one that {@code out} refuses, once all
   *     the good ones have been handed over
   * @throws org.apache.kafka.common.config.ConfigException when what is refused comes from the
   *     config alone
   */
  public void read(SinkRecord record, Consumer<Item> out) {
    Message message = documents.open(record);
    try {
      countSkipUnless(
          documents.read(
              message,
              receiver(
                  message,
                  (value, part) -> document(newItem(message, Fields.ABSENT, value, part), out))));
    } catch (BadMessageException e) {
      message.noteFault("", e);
    }
    message.throwFirstFault();
  }

  private void document(Item item, Consumer<Item> out) {
    Message message = item.message();
    JsonNode document = item.document();
    if (document.isNull() && !item.isElement()) {
      if (deletes.admit("tombstone")) {
        out.accept(
            newItem(message, Fields.ABSENT, message.key(), false)
                .as(Kind.TOMBSTONE, message.key()));
      }
    } else if (format != null) {
      run(format, item, reading -> transform(reading, out));
    } else if (jq == null && document.isArray() && !holdsItems(item)) {
      for (JsonNode element : document) {
        message.readPart(
            () -> openEnvelope(newItem(message, document, message.unwrap(element), true), out));
      }
    } else {
      transform(item, out);
    }
  }

  /** Whether {@code cdf.items} is about a top-level array, not about each of its elements. */
  private boolean holdsItems(Item array) {
    return items != null && items.peek(array).isContainerNode();
  }

  private void transform(Item item, Consumer<Item> out) {
    String operation = jq == null ? null : Debezium.operation(item.data());
    if (jq == null || "d".equals(operation) || "t".equals(operation)) {
      openEnvelope(item, out);
    } else {
      run(
          jq,
          operation == null ? item : asChange(item, operation),
          output -> obeyDeleteMark(output, out));
    }
  }

  private void run(JqStage stage, Item input, Consumer<Item> next) {
    countSkipUnless(
        stage.run(
            input.message(),
            input.data(),
            receiver(
                input.message(),
                (output, part) ->
                    next.accept(part ? input.element(output) : input.withData(output)))));
  }

  private void obeyDeleteMark(Item output, Consumer<Item> out) {
    JsonNode mark = output.data().get(DELETE_MARK);
    if (mark == null) {
      openEnvelope(output, out);
      return;
    }
    if (!mark.isBoolean() && !mark.isNull()) {
      throw new Origin(DELETE_MARK, null).refuse(mark, "true or false", "Correct " + InputKeys.JQ);
    }
    // The output may be a part of the document, which other outputs share.
    ObjectNode data = Json.object().setAll((ObjectNode) output.data());
    data.remove(DELETE_MARK);
    if (!mark.booleanValue()) {
      openEnvelope(output.withData(data), out);
    } else if (deletes.admit("delete from " + InputKeys.JQ)) {
      out.accept(output.as(Kind.JQ_DELETE, data));
    }
  }

  private void openEnvelope(Item item, Consumer<Item> out) {
    String operation = Debezium.operation(item.data());
    if (operation == null) {
      split(item, out);
    } else if (operation.equals("d")) {
      if (deletes.admit("Debezium delete")) {
        JsonNode before = Debezium.row(item.data(), "before");
        boolean byKey = !before.isObject() && !item.isElement();
        split(item.as(Kind.DEBEZIUM_DELETE, byKey ? item.key() : before), out);
      }
    } else if (operation.equals("t")) {
      if (deletes.admit("Debezium truncate")) {
        throw new BadMessageException(
            "The message is a Debezium truncate, which does not say what rows it removed. Delete"
                + " them in CDF, or have Debezium skip truncates (skipped.operations=t).");
      }
    } else {
      JsonNode after = Debezium.row(item.data(), "after");
      if (!after.isObject()) {
        throw new Origin("after", null).refuse(after, "the row, in a Debezium create or update");
      }
      split(asChange(item, operation).withData(after), out);
    }
  }

  /** Keeps what an envelope says of its row, since later stages may see only the row. */
  private Item asChange(Item envelope, String operation) {
    Message message = envelope.message();
    // MongoDB's rows are JSON text that names its own types.
    if (envelope.data().path("after").isObject()) {
      message.noteChangeEvent();
    }
    if (!warnedOfSchemas && message.isChangeEventWithoutSchema()) {
      warnedOfSchemas = true;
      LOG.warn(
          "The Debezium events in {} have no schema. Their decimals arrive as base64 text, and"
              + " their dates and times as bare numbers, so wrong values can be stored. {}.",
          message.record().topic(),
          Debezium.SCHEMAS_CURE);
    }
    return Debezium.creates(operation)
        ? envelope.as(Kind.DEBEZIUM_CREATE, envelope.data())
        : envelope;
  }

  /** Applies {@code cdf.items}. */
  private void split(Item item, Consumer<Item> out) {
    if (items == null) {
      try {
        out.accept(item);
      } catch (BadMessageException e) {
        throw OtherFormats.explain(item, e);
      }
      return;
    }
    JsonNode found = Convert.parsed(items.find(item), items.origin());
    if (found.isObject()) {
      out.accept(item.withData(found));
    } else if (found.isArray()) {
      found.forEach(each -> item.message().readPart(() -> out.accept(item.element(each))));
    } else {
      throw items
          .origin()
          .refuse(
              found,
              "an array or an object",
              "Correct the message or %s, or use %s to skip such messages"
                  .formatted(MappingKeys.ITEMS, InputKeys.JQ));
    }
  }

  private void countSkipUnless(boolean gaveAnything) {
    if (!gaveAnything) {
      metrics.add(Counter.SKIPS, 1);
    }
  }

  private static Item newItem(Message message, JsonNode array, JsonNode document, boolean part) {
    int position = part ? message.nextIndex() : Item.WHOLE;
    return new Item(message, Kind.WRITE, array, document, document, position, null);
  }

  /** {@code next} is given each value, and whether that is one of several. */
  private static Parts.Receiver receiver(Message message, BiConsumer<JsonNode, Boolean> next) {
    return new Parts.Receiver() {
      @Override
      public void whole(JsonNode value) {
        next.accept(value, false);
      }

      @Override
      public void part(JsonNode value) {
        message.readPart(() -> next.accept(value, true));
      }

      @Override
      public void badPart(BadMessageException fault) {
        message.readPart(
            () -> {
              throw fault;
            });
      }
    };
  }
}
