package io.cdfconnect.sink.mapping;

import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** What the items of one record share while it is being read. */
final class Message {
  final SinkRecord record;
  final Consumer<Item> target;

  /** The top-level array that is being read, if any. */
  @Nullable List<?> array;

  int nextIndex;

  private @Nullable Object key = Fields.ABSENT;
  private @Nullable BadMessageException firstFault;
  private int faults;

  Message(SinkRecord record, Consumer<Item> target) {
    this.record = record;
    this.target = target;
  }

  /** Decoded on first use, since most mappings never look at it. */
  @Nullable Object key() {
    if (Fields.isAbsent(key)) {
      key = Payloads.key(record.keySchema(), record.key());
    }
    return key;
  }

  /** Notes a bad part, so that the rest of the message is still read. */
  void fault(String part, BadMessageException fault) {
    if (fault.isOfConfig()) {
      throw new ConfigException(fault.getMessage());
    }
    if (faults++ == 0) {
      firstFault =
          part.isEmpty() ? fault : new BadMessageException(part + ": " + fault.getMessage());
    }
  }

  void throwFirstFault() {
    if (firstFault != null) {
      throw faults == 1
          ? firstFault
          : new BadMessageException(
              firstFault.getMessage() + " The message has " + faults + " bad parts in all.");
    }
  }
}
