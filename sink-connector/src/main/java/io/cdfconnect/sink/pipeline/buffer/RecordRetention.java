package io.cdfconnect.sink.pipeline.buffer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides what is kept of a mapped message in case it becomes a dead letter.
 *
 * <p>The worker writes the consumer's original bytes to the dead-letter topic when it is handed
 * back its own record, and it serialises any other record with the connector's converters. So a
 * message is packed only if those are sure to give the original bytes again. A task cannot see the
 * worker's default converters, so that takes converters which the connector names, and no
 * transforms. Any other record is kept as it came.
 */
public final class RecordRetention {
  /**
   * A record as it enters the buffer.
   *
   * @param block where it is packed, if it is, at this {@code index}
   * @param keep whether a dead letter needs the record itself
   */
  public record Received(
      SinkRecord record,
      long heapBytes,
      @Nullable PackedRecords block,
      short index,
      boolean keep) {}

  private final boolean hasReporter;
  private final Class<?> keys;
  private final Class<?> values;
  private final Class<?> headers;

  /** {@code hasReporter} says whether the task has anywhere to report a bad message. */
  public RecordRetention(boolean hasReporter, Map<String, String> props) {
    this.hasReporter = hasReporter;
    keys = exactType(props, "key.converter");
    values = exactType(props, "value.converter");
    headers = exactType(props, "header.converter");
  }

  /** Connect's thread sizes and packs the records, as it has more time than the one that maps. */
  public List<Received> receive(Collection<SinkRecord> records) {
    PackedRecords.Packer packer = new PackedRecords.Packer();
    List<Received> received = new ArrayList<>(records.size());
    for (SinkRecord record : records) {
      PackedRecords block = hasReporter && comesBackExactly(record) ? packer.add(record) : null;
      short index = block == null ? 0 : block.lastIndex();
      received.add(
          new Received(record, RecordSize.of(record), block, index, hasReporter && block == null));
    }
    packer.endBlock();
    return received;
  }

  private boolean comesBackExactly(SinkRecord record) {
    if (!isExact(record.key(), keys) || !isExact(record.value(), values)) {
      return false;
    }
    for (Header header : record.headers()) {
      if (!isExact(header.key(), String.class) || !isExact(header.value(), headers)) {
        return false;
      }
    }
    return true;
  }

  /** Decoding UTF-8 loses nothing, unless it has put U+FFFD in the place of invalid bytes. */
  private static boolean isExact(@Nullable Object given, Class<?> type) {
    return given == null
        ? type != Void.class
        : given.getClass() == type && !(given instanceof String text && text.indexOf(0xFFFD) >= 0);
  }

  /** What the converter gives if it can be undone, and otherwise {@code Void}. */
  private static Class<?> exactType(Map<String, String> props, String key) {
    String transforms = props.get("transforms");
    if ((transforms != null && !transforms.isBlank())
        || props.keySet().stream().anyMatch(k -> k.startsWith(key) && k.endsWith(".encoding"))) {
      return Void.class;
    }
    return switch (String.valueOf(props.get(key)).strip()) {
      case "org.apache.kafka.connect.converters.ByteArrayConverter", "ByteArrayConverter" ->
          byte[].class;
      case "org.apache.kafka.connect.storage.StringConverter", "StringConverter" -> String.class;
      default -> Void.class;
    };
  }
}
