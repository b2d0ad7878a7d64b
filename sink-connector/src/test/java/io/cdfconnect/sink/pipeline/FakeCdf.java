package io.cdfconnect.sink.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.Change.Flaw;
import io.cdfconnect.sink.pipeline.Change.Kind;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * A target with the quirks of all the real ones, whose messages are lists of {@link Change}s. It
 * fails on any request that breaks a limit or conflicts with one in flight.
 */
final class FakeCdf implements RecordMapper {
  static final Budget WRITES = new Budget("writes", 3);
  static final Budget DELETES = new Budget("deletes", 2);
  static final Outcome FAULT =
      Outcome.retry(new TransientFault(TransientFault.Kind.FAILED, "503 for this item"));

  /** What happens between a request and its reply. Tests replace it to add delays and faults. */
  volatile Function<List<BatchItem<Change>>, Reply<Change>> network = this::answer;

  /** Runs under the task's lock, when two changes to one key meet. */
  volatile Runnable onMerge = () -> {};

  private final BatchLimits limits;
  private final BatchWriter<Change> writes = new FakeWriter(WRITES);
  private final BatchWriter<Change> deletes = new FakeWriter(DELETES);
  private final Store store = new Store();
  private final Map<String, List<Change>> applied = new HashMap<>();
  private final List<List<Change>> requests = new ArrayList<>();
  private final List<List<BatchItem<Change>>> inFlight = new ArrayList<>();

  FakeCdf(BatchLimits limits) {
    this.limits = limits;
  }

  static BatchLimits items(int items) {
    return new BatchLimits(WRITES, items);
  }

  static BatchLimits points(int series, int points) {
    return new BatchLimits(WRITES, series, points, BatchLimits.MAX_BYTES);
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    boolean unmappable = false;
    for (Object element : (List<?>) record.value()) {
      Change change = (Change) element;
      if (change.flaw() == Flaw.UNMAPPABLE) {
        unmappable = true;
      } else {
        int bytes = change.flaw() == Flaw.TOO_BIG ? limits.bytes() : change.bytes();
        out.add(change.deletes() ? deletes : writes, change.sized(bytes));
      }
    }
    if (unmappable) {
      throw new BadMessageException("field \"timestamp\" holds \"soon\"");
    }
  }

  /** Checks a request as it leaves. */
  synchronized void depart(List<BatchItem<Change>> items) {
    List<Change> changes = changesOf(items);
    assertThat(items).isNotEmpty().hasSizeLessThanOrEqualTo(limits.items());
    assertThat(items.stream().map(item -> item.last().key()).distinct().count())
        .isEqualTo(items.size());
    assertThat(changes).hasSizeLessThanOrEqualTo(limits.points());
    assertThat(changes.stream().mapToInt(Change::bytes).sum() + 5 * items.size())
        .isLessThanOrEqualTo(limits.bytes());
    for (BatchItem<Change> item : items) {
      if (item.writes().size() > 1) {
        assertThat(item.writes()).noneMatch(change -> change.kind() == Kind.APPEND);
      }
    }
    boolean deleting = changes.get(0).deletes();
    assertThat(changes).allMatch(change -> change.deletes() == deleting);
    assertThat(inFlight.stream().filter(other -> other.get(0).last().deletes() == deleting).count())
        .isLessThan((deleting ? DELETES : WRITES).concurrency());
    Map<String, List<Change>> byKey = changes.stream().collect(Collectors.groupingBy(Change::key));
    for (List<BatchItem<Change>> other : inFlight) {
      boolean sameWriter = other.get(0).last().deletes() == deleting;
      for (Change flying : changesOf(other)) {
        List<Change> near = sameWriter ? byKey.getOrDefault(flying.key(), List.of()) : changes;
        if (near.stream().anyMatch(change -> conflict(change, flying))) {
          throw new AssertionError(changes + " left while " + flying + " was in flight");
        }
      }
    }
    inFlight.add(items);
    requests.add(changes);
  }

  synchronized void arrive(List<BatchItem<Change>> items) {
    inFlight.remove(items);
  }

  Reply<Change> answer(List<BatchItem<Change>> items) {
    return answer(items, item -> false);
  }

  /** Refuses the whole request for one flaw, or stores all the items that do not fail. */
  synchronized Reply<Change> answer(
      List<BatchItem<Change>> items, Predicate<BatchItem<Change>> fails) {
    Optional<Reply<Change>> refusal = refusal(items);
    if (refusal.isPresent()) {
      return refusal.get();
    }
    Reply<Change> reply = Reply.all(Outcome.STORED);
    for (BatchItem<Change> item : items) {
      if (fails.test(item)) {
        reply.with(item, FAULT);
        continue;
      }
      List<Change> good = new ArrayList<>();
      for (Change change : item.writes()) {
        good.addAll(change.goodPart());
        if (change.flaw() == Flaw.LEFT_OUT) {
          reply.report(change, "left out");
        }
      }
      good.forEach(store::apply);
      applied.computeIfAbsent(item.last().key(), key -> new ArrayList<>()).addAll(good);
      reply.with(item, good.isEmpty() ? Outcome.DROPPED : Outcome.STORED);
    }
    return reply;
  }

  private Optional<Reply<Change>> refusal(List<BatchItem<Change>> items) {
    for (BatchItem<Change> item : items) {
      for (Change change : item.writes()) {
        boolean dangling =
            change.kind() == Kind.LINK
                && !store.has(change.node())
                && changesOf(items).stream().noneMatch(other -> other.key().equals(change.node()));
        Reply<Change> reply =
            switch (dangling ? Flaw.MISSING_TARGET : change.flaw()) {
              case NAMED ->
                  Reply.<Change>all(Outcome.RESEND)
                      .with(item, Outcome.Kind.REFUSED.because("named"));
              case UNNAMED -> Reply.all(Outcome.Kind.SUSPECT.because("unnamed"));
              case UNEXPLAINED -> Reply.all(Outcome.Kind.UNEXPLAINED.because("unexplained"));
              case MISSING_TARGET ->
                  Reply.all(Outcome.Kind.MISSING_TARGET.because("missing target"));
              default -> null;
            };
        if (reply != null) {
          return Optional.of(reply);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether the change was stored, or a later one that makes it needless. */
  synchronized boolean covers(Change change) {
    return isReplaced(change) || applied.getOrDefault(change.key(), List.of()).contains(change);
  }

  synchronized boolean isReplaced(Change change) {
    return applied.getOrDefault(change.key(), List.of()).stream()
        .anyMatch(other -> other.replaces() && other.id() > change.id());
  }

  synchronized Map<String, NavigableMap<Long, Integer>> content() {
    return new TreeMap<>(store.content());
  }

  /** The changes of each request so far. */
  synchronized List<List<Change>> requests() {
    return List.copyOf(requests);
  }

  private static List<Change> changesOf(List<BatchItem<Change>> items) {
    return items.stream().flatMap(item -> item.writes().stream()).toList();
  }

  private static boolean conflict(Change a, Change b) {
    return (a.key().equals(b.key()) && a.first() <= b.last() && b.first() <= a.last())
        || (a.deletes() && a.key().equals(b.node()))
        || (b.deletes() && b.key().equals(a.node()));
  }

  private final class FakeWriter implements BatchWriter<Change> {
    private final Budget budget;

    FakeWriter(Budget budget) {
      this.budget = budget;
    }

    @Override
    public BatchLimits limits() {
      return new BatchLimits(budget, limits.items(), limits.points(), limits.bytes());
    }

    @Override
    public Merge merge(Change earlier, Change later) {
      onMerge.run();
      if (earlier.kind() == Kind.APPEND || later.kind() == Kind.APPEND) {
        return Merge.NEVER;
      }
      return later.replaces() ? Merge.REPLACE : Merge.COMBINE;
    }

    @Override
    public Supplier<Preview> preview(Change change) {
      throw new AssertionError("A running task previews nothing");
    }

    @Override
    public Reply<Change> send(List<BatchItem<Change>> items) {
      depart(items);
      try {
        return network.apply(items);
      } finally {
        arrive(items);
      }
    }
  }
}
