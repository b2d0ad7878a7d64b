package io.cdfconnect.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * The header that names the message of which a replay is a copy. It is the only record of a replay,
 * and is written with it, so no interruption can leave the two out of step.
 */
final class ReplayMarks {
  static final String HEADER = "cdf.replay.of";

  private ReplayMarks() {}

  static Header of(Place replayed) {
    return new RecordHeader(HEADER, replayed.toString().getBytes(UTF_8));
  }

  /**
   * The earlier copies of a message, the original first. A mark that has come along from another
   * topic says nothing about this one.
   */
  static List<Place> in(ConsumerRecord<?, ?> message) {
    List<Place> copies = new ArrayList<>();
    for (Header header : message.headers().headers(HEADER)) {
      Optional.ofNullable(header.value())
          .flatMap(text -> Place.parse(new String(text, UTF_8)))
          .filter(
              place ->
                  place.topic().equals(message.topic()) && place.partition() == message.partition())
          .ifPresent(copies::add);
    }
    return copies;
  }

  /**
   * The offset at which a message was first written, which is its place in the order of changes.
   */
  static long firstOffset(ConsumerRecord<?, ?> message) {
    return in(message).stream().mapToLong(Place::offset).findFirst().orElse(message.offset());
  }
}
