package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.EpochMillisNode;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.jq.JqBudget;
import io.cdfconnect.sink.spi.BadMessageException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka message while it is being read. Its items share its key and headers through it, and it
 * numbers them and collects their faults, so that a bad item does not stop the good ones.
 */
public final class Message {
  private static final String FORMAT_HEADER = "cdf.format";

  private final SinkRecord record;
  private final KeyReader keys;
  private @Nullable JsonNode key;
  private boolean hasSchema;
  private boolean changeEvent;
  private long bytes;
  private @Nullable JqBudget jqBudget;
  private int nextIndex;
  private @Nullable BadMessageException firstFault;
  private int faults;

  Message(SinkRecord record, KeyReader keys) {
    this.record = record;
    this.keys = keys;
    this.hasSchema = record.value() instanceof Struct;
  }

  public SinkRecord record() {
    return record;
  }

  /** The key is decoded on first use, since most mappings never look at it. */
  public JsonNode key() {
    if (key == null) {
      key = keys.key(record);
    }
    return key;
  }

  /** The value of the last header of this name, or {@link Fields#ABSENT}. */
  public JsonNode header(String name) {
    Header header = record.headers().lastWithName(name);
    return header == null ? Fields.ABSENT : keys.header(header);
  }

  /** Kafka's timestamp, or {@link Fields#ABSENT}. */
  public JsonNode timestamp() {
    return record.timestamp() == null ? Fields.ABSENT : new EpochMillisNode(record.timestamp());
  }

  /** Whether the message has the header that this project's sources set. */
  public boolean isFromSource() {
    return record.headers().lastWithName(FORMAT_HEADER) != null;
  }

  /** Whether that header names this feed, such as {@code datapoints}. */
  public boolean isFromSource(String feed) {
    return isFromSource() && header(FORMAT_HEADER).asText().startsWith(feed + "/");
  }

  /** Opens a {@link SchemaWrapper} in the message's value. Any other document stays as it is. */
  @SuppressWarnings("ReferenceEquality")
  public JsonNode unwrap(JsonNode document) {
    JsonNode payload = SchemaWrapper.unwrap(document);
    hasSchema |= payload != document && document.path("schema").isObject();
    return payload;
  }

  /** Notes that the message holds a row in Debezium's envelope. */
  public void noteChangeEvent() {
    changeEvent = true;
  }

  /** Whether it is a change event in which nothing tells decimals and times from other values. */
  public boolean isChangeEventWithoutSchema() {
    return changeEvent && !hasSchema;
  }

  /** The position that the next item has in the message. */
  public int nextIndex() {
    return nextIndex;
  }

  /** Reads a part whose fault must not stop the others, and numbers it unless it holds parts. */
  public void readPart(Runnable reading) {
    int index = nextIndex;
    try {
      reading.run();
    } catch (BadMessageException e) {
      noteFault("Item " + index, e);
    }
    if (nextIndex == index) {
      nextIndex++;
    }
  }

  /** Notes a fault. {@code part} says where it is, and is empty for the message as a whole. */
  public void noteFault(String part, BadMessageException fault) {
    if (fault.isOfConfig()) {
      throw new ConfigException(fault.getMessage());
    }
    if (faults++ == 0) {
      firstFault =
          part.isEmpty() ? fault : new BadMessageException(part + ": " + fault.getMessage());
    }
  }

  public void throwFirstFault() {
    if (firstFault != null) {
      throw faults == 1
          ? firstFault
          : new BadMessageException(
              firstFault.getMessage() + " The message has " + faults + " bad parts in all.");
    }
  }

  /** Adds to the size by which jq programs get their allowance. Call it before the first item. */
  public void addBytes(long read) {
    bytes += read;
  }

  /** What jq programs may spend on the message, over all their runs. */
  JqBudget jqBudget(JsonNode input) {
    if (jqBudget == null) {
      jqBudget = new JqBudget(bytes > 0 ? bytes : estimateBytes(input));
    }
    return jqBudget;
  }

  /** About what a value that the converter has parsed takes as JSON. */
  private static long estimateBytes(JsonNode value) {
    long size = 16L + (value.isTextual() ? value.textValue().length() : 0);
    for (JsonNode child : value) {
      size += estimateBytes(child);
    }
    return size;
  }
}
