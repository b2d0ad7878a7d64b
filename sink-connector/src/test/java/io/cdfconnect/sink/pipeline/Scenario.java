package io.cdfconnect.sink.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.pipeline.Change.Flaw;
import io.cdfconnect.sink.pipeline.Change.Kind;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;

/** Random messages in three partitions, and the checks on what a pipeline makes of them. */
final class Scenario {
  static final List<TopicPartition> PARTITIONS =
      IntStream.range(0, 3).mapToObj(i -> new TopicPartition("plant", i)).toList();

  /** Small, so that every limit is met often. */
  static final BatchLimits LIMITS = new BatchLimits(FakeCdf.WRITES, 4, 6, 200);

  /** A change before it is fitted to those that precede it. */
  record Draft(
      int partition, Kind kind, int key, Set<Long> slots, int bytes, Flaw flaw, boolean joins) {}

  final FakeCdf cdf = new FakeCdf(LIMITS);
  private final Map<TopicPartition, List<List<Change>>> logs = new HashMap<>();
  private final Store expected = new Store();
  private final Set<List<Change>> reported = new HashSet<>();
  private final Set<TopicPartition> replayed = new HashSet<>();

  static Arbitrary<List<Draft>> drafts(Flaw... flaws) {
    return Combinators.combine(
            Arbitraries.integers().between(0, PARTITIONS.size() - 1),
            Arbitraries.of(Kind.class),
            Arbitraries.integers().between(0, 3),
            Arbitraries.longs().between(0, 12).set().ofMinSize(1).ofMaxSize(4),
            Arbitraries.of(10, 10, 20, 60, 150),
            Arbitraries.frequencyOf(
                Tuple.of(6, Arbitraries.just(Flaw.NONE)), Tuple.of(1, Arbitraries.of(flaws))),
            Arbitraries.of(false, false, false, true))
        .as(Draft::new)
        .list()
        .ofMaxSize(150)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  Scenario(List<Draft> drafts) {
    PARTITIONS.forEach(partition -> logs.put(partition, new ArrayList<>()));
    for (int id = 0; id < drafts.size(); id++) {
      Draft draft = drafts.get(id);
      Change change = change(id, draft);
      change.goodPart().forEach(expected::apply);
      List<List<Change>> log = logs.get(PARTITIONS.get(draft.partition()));
      if (!draft.joins() || log.isEmpty()) {
        log.add(new ArrayList<>());
      }
      log.get(log.size() - 1).add(change);
    }
  }

  /**
   * Kafka orders only a partition, so each has its own nodes. They share the series and one node,
   * each with its own slots, so that items hold writes from several partitions.
   */
  private Change change(int id, Draft draft) {
    long band = 100L * draft.partition();
    List<Long> slots = draft.slots().stream().sorted().map(slot -> band + slot).toList();
    String node = "node " + draft.partition() + "." + draft.key();
    Kind kind = draft.kind() == Kind.LINK && !expected.has(node) ? Kind.PUT : draft.kind();
    String key =
        switch (kind) {
          case POINTS, DELETE_RANGE -> "series " + draft.key() % 2;
          case PATCH, APPEND -> draft.key() == 0 ? "shared node" : node;
          default -> node;
        };
    Change change = kind == Kind.LINK ? Change.link(id, node) : Change.of(id, kind, key);
    // A writer may leave out only what replaces nothing.
    Flaw flaw = draft.flaw() == Flaw.LEFT_OUT && kind != Kind.POINTS ? Flaw.NAMED : draft.flaw();
    return change.withSlots(slots).sized(draft.bytes()).with(flaw);
  }

  int messagesWith(Flaw flaw) {
    return (int)
        logs.values().stream()
            .flatMap(List::stream)
            .filter(message -> message.stream().anyMatch(change -> change.flaw() == flaw))
            .count();
  }

  int size(TopicPartition partition) {
    return logs.get(partition).size();
  }

  /** One poll's records, from this offset on. */
  List<SinkRecord> poll(TopicPartition partition, long from, Random random) {
    int to = Math.min(size(partition), (int) from + 1 + random.nextInt(12));
    return IntStream.range((int) from, to)
        .mapToObj(
            offset -> {
              Object value = logs.get(partition).get(offset);
              return new SinkRecord(
                  "plant", partition.partition(), null, null, null, value, offset);
            })
        .toList();
  }

  /** CDF's answer, now and then lost on the way back, or a failure of some or all items. */
  Reply<Change> unreliableAnswer(List<BatchItem<Change>> items, Random random) {
    int luck = random.nextInt(20);
    if (luck == 0) {
      return Reply.all(FakeCdf.FAULT);
    }
    Reply<Change> reply = cdf.answer(items, item -> luck == 1 && random.nextBoolean());
    return luck == 2 ? Reply.all(FakeCdf.FAULT) : reply;
  }

  void replay(TopicPartition partition) {
    replayed.add(partition);
  }

  /** Notes a dead letter that reached Kafka, which only a bad message may. */
  void deadLetter(SinkRecord record) {
    TopicPartition partition = PARTITIONS.get(record.kafkaPartition());
    List<Change> message = logs.get(partition).get((int) record.kafkaOffset());
    // A link that is read again finds its node gone, if the first reading got as far as the delete.
    assertThat(message)
        .as("a reported message")
        .anyMatch(
            change ->
                change.flaw() != Flaw.NONE
                    || (change.kind() == Kind.LINK && replayed.contains(partition)));
    reported.add(message);
  }

  /** Checks that the messages between two commits are stored or reported. */
  void checkCommit(TopicPartition partition, long from, long to) {
    for (List<Change> message : logs.get(partition).subList((int) from, (int) to)) {
      for (Change change : message) {
        boolean isReported = reported.contains(message);
        if (change.flaw() != Flaw.NONE) {
          assertThat(isReported || cdf.isReplaced(change)).as("%s is reported", change).isTrue();
        }
        if (change.kind() != Kind.LINK || !isReported) {
          assertThat(change.goodPart()).as("stored before the commit").allMatch(cdf::covers);
        }
      }
    }
  }

  void checkEndState() {
    assertThat(cdf.content()).isEqualTo(expected.content());
  }
}
