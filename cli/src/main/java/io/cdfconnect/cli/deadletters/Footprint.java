package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.dryrun.DryRun;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a message changes. Replaying a message can undo a later one whose footprint overlaps its
 * own.
 *
 * @param fault why the config cannot map all of the message, if so
 */
record Footprint(List<Part> parts, @Nullable String fault) {
  /**
   * One thing that is changed: a Kafka key, or an identity in CDF over a range of timestamps.
   *
   * @param clash says in words that two messages share it
   */
  record Part(Object subject, long first, long last, String clash) {
    private static Part whole(Object subject, String clash) {
      return new Part(subject, Long.MIN_VALUE, Long.MAX_VALUE, clash);
    }

    boolean overlaps(Part other) {
      return first <= other.last && other.first <= last;
    }
  }

  /** Stands for writes that are not known. Only a dead letter without a key is compared by it. */
  static final Part ANYTHING =
      Part.whole(new Object(), "may write to the same thing, which cannot be told without a key");

  Footprint orAnything() {
    return new Footprint(Stream.concat(parts.stream(), Stream.of(ANYTHING)).toList(), fault);
  }

  /** The footprint of a message by its key and, if there is a mapper, by what it writes. */
  static Footprint of(ConsumerRecord<byte[], byte[]> message, @Nullable DryRun mapper) {
    List<Part> parts = new ArrayList<>();
    if (message.key() != null) {
      parts.add(Part.whole(ByteBuffer.wrap(message.key()), "has the same key"));
    }
    if (mapper == null) {
      return new Footprint(parts, null).orAnything();
    }
    try {
      mapper.map(
          message,
          new RecordMapper.Writes() {
            @Override
            public <W extends Write> void add(BatchWriter<W> writer, W write) {
              parts.add(
                  new Part(
                      write.identity(),
                      write.first(),
                      write.last(),
                      "writes to the same thing in CDF"));
            }
          });
      return new Footprint(parts, null);
    } catch (BadMessageException e) {
      return new Footprint(parts, e.getMessage());
    }
  }
}
