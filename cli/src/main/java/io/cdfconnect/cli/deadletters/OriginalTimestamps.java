package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.kafka.TopicReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * A dead-letter topic with {@code LogAppendTime} replaces each message's timestamp. A replay needs
 * the original's, to write it again and to tell which messages in other partitions are later.
 */
final class OriginalTimestamps {
  private OriginalTimestamps() {}

  /** The dead letters of one topic, each with its original's timestamp if the topic holds that. */
  static List<DeadLetter> restore(
      List<DeadLetter> letters, List<TopicReader.Range> ranges, TopicReader reader) {
    Map<Place, ConsumerRecord<byte[], byte[]>> originals = new HashMap<>();
    for (TopicReader.Range range : ranges) {
      NavigableSet<Long> wanted = new TreeSet<>();
      for (DeadLetter letter : letters) {
        if (letter.message().timestampType() == TimestampType.LOG_APPEND_TIME
            && letter.place().topicPartition().equals(range.partition())) {
          wanted.add(letter.place().offset());
        }
      }
      if (!wanted.isEmpty()) {
        reader.read(
            range.from(wanted.first()),
            message -> {
              if (wanted.contains(message.offset())) {
                originals.put(Place.of(message), message);
              }
              return message.offset() < wanted.last();
            });
      }
    }
    return letters.stream().map(letter -> restore(letter, originals.get(letter.place()))).toList();
  }

  /** In a topic that was created again, another message can stand in the original's place. */
  private static DeadLetter restore(
      DeadLetter letter, @Nullable ConsumerRecord<byte[], byte[]> found) {
    return found != null
            && Arrays.equals(found.key(), letter.message().key())
            && Arrays.equals(found.value(), letter.message().value())
        ? new DeadLetter(letter.connector(), letter.reason(), found)
        : letter;
  }
}
