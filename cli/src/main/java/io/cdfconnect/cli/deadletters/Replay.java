package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.deadletters.Decision.Action;
import io.cdfconnect.cli.dryrun.DryRun;
import io.cdfconnect.cli.kafka.TopicReader;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Reads what has followed some dead letters on their topics, and writes those that can go back. */
final class Replay {
  private Replay() {}

  static List<Decision> plan(
      List<DeadLetter> letters,
      TopicReader reader,
      @Nullable DryRun mapper,
      ReplayPlanner.Permissions permissions) {
    List<Decision> decisions = new ArrayList<>();
    letters.stream()
        .collect(
            Collectors.groupingBy(
                letter -> letter.message().topic(), TreeMap::new, Collectors.toList()))
        .forEach(
            (topic, stored) -> {
              List<TopicReader.Range> ranges = reader.ranges(topic);
              List<DeadLetter> ofTopic = OriginalTimestamps.restore(stored, ranges, reader);
              ReplayPlanner planner =
                  new ReplayPlanner(ofTopic, message -> Footprint.of(message, mapper), permissions);
              for (TopicReader.Range range : ranges) {
                reader.read(
                    range.from(start(range, ofTopic, reader)),
                    message -> {
                      planner.see(message);
                      return true;
                    });
              }
              planner
                  .finish()
                  .forEach(decision -> decisions.add(unlessGone(decision, ranges.size())));
            });
    return decisions;
  }

  /** Where the messages begin that can be later than one of the dead letters. */
  private static long start(TopicReader.Range range, List<DeadLetter> letters, TopicReader reader) {
    long offset = range.end();
    long timestamp = Long.MAX_VALUE;
    for (DeadLetter letter : letters) {
      if (letter.place().topicPartition().equals(range.partition())) {
        offset = Math.min(offset, ReplayMarks.firstOffset(letter.message()));
      } else {
        timestamp = Math.min(timestamp, letter.message().timestamp());
      }
    }
    return timestamp == Long.MAX_VALUE
        ? offset
        : Math.min(offset, reader.offsetAt(range, timestamp));
  }

  private static Decision unlessGone(Decision decision, int partitions) {
    return decision.letter().message().partition() < partitions
        ? decision
        : new Decision(
            decision.letter(), Action.HOLD_BACK, "Its topic or partition no longer exists.");
  }

  /** Stops at the first refusal, so that later messages do not pass the one that was refused. */
  static void write(List<DeadLetter> letters, Producer<byte[], byte[]> producer) {
    AtomicInteger written = new AtomicInteger();
    AtomicReference<@Nullable Exception> refusal = new AtomicReference<>();
    for (int i = 0; i < letters.size() && refusal.get() == null; i++) {
      Future<?> unused =
          producer.send(
              letters.get(i).replay(),
              (stored, failure) -> {
                if (failure == null) {
                  written.incrementAndGet();
                } else {
                  refusal.compareAndSet(null, failure);
                }
              });
    }
    producer.flush();
    if (refusal.get() != null) {
      throw new KafkaException(
          "The replay stopped after %d of %d messages, and a new run carries on from there. Kafka refused one"
              .formatted(written.get(), letters.size()),
          refusal.get());
    }
  }
}
