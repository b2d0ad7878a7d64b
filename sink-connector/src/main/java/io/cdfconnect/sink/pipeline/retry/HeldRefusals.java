package io.cdfconnect.sink.pipeline.retry;

import static io.cdfconnect.sink.spi.PipelineConfig.MAX_REFUSALS;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.connect.errors.ConnectException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds items that CDF refused for no known reason, while nothing shows that it takes other writes
 * of their kind. The kinds are upserts and deletes, since CDF has separate limits for them, and
 * each {@linkplain io.cdfconnect.sink.spi.BatchWriter#quota quota} has its own two.
 *
 * <p>A full quota may come as just such a refusal, and would turn a whole topic into dead letters.
 * So the items wait until another write of their kind succeeds, or for a minute, and are then tried
 * once more.
 */
public final class HeldRefusals {
  private static final Duration LONGEST_HOLD = Duration.ofSeconds(60);
  private static final Logger log = LoggerFactory.getLogger(HeldRefusals.class);

  private record Kind(String quota, boolean deletes) {
    static Kind of(Batch batch) {
      return new Kind(batch.writer().quota(), batch.items().get(0).last().deletes());
    }
  }

  private final Deque<Batch> held = new ArrayDeque<>();

  /** All that were held since their kind's last success, even if their minute has passed. */
  private final Map<Kind, Set<TrackedRecord>> messages = new HashMap<>();

  private final RetryQueue retries;
  private final int limit;

  public HeldRefusals(RetryQueue retries, int limit) {
    this.retries = retries;
    this.limit = limit;
  }

  /**
   * Holds a refused batch.
   *
   * @throws ConnectException when too many messages have been refused in a row
   */
  void hold(Batch batch, String refusal, long now) {
    Kind kind = Kind.of(batch);
    Set<TrackedRecord> refused = messages.computeIfAbsent(kind, unused -> new HashSet<>());
    PendingWrite first = batch.items().get(0).oldest();
    String place = first.message().coordinates();
    String reason = first.explain(refusal);
    if (held.stream().map(Kind::of).noneMatch(kind::equals)) {
      log.warn(
          "Holding the message at {} until it is clear whether CDF takes other writes: {}",
          place,
          reason);
      if (limit == 0) {
        refused.clear();
      }
    }
    held.add(batch.heldUntil(now + LONGEST_HOLD.toNanos()));
    messagesOf(batch).forEach(refused::add);
    if (limit > 0 && refused.size() >= limit) {
      String took = kind.deletes() ? "delete" : "write";
      throw new ConnectException(
          ("CDF refused %s messages in a row and took no %s in between, so the fault is hardly"
                  + " theirs: look at the project's quotas and the connector's settings. They are"
                  + " read again when the task restarts. If they are bad after all, raise %s. The"
                  + " last was at %s: %s")
              .formatted(refused.size(), took, MAX_REFUSALS, place, reason));
    }
  }

  /** Whether all of the batch's messages are held already, so that halving it would tell little. */
  boolean holdsAllOf(Batch batch) {
    return messagesOf(batch).allMatch(messages.getOrDefault(Kind.of(batch), Set.of())::contains);
  }

  /** Notes that CDF stored some of this batch, and releases what was held of its kind. */
  void succeeded(Batch batch) {
    Predicate<Batch> ofKind = other -> Kind.of(other).equals(Kind.of(batch));
    held.stream().filter(ofKind).forEach(retries::add);
    held.removeIf(ofKind);
    messages.remove(Kind.of(batch));
  }

  /**
   * Returns whether any batch was released. None is while halving goes on, because a slow CDF can
   * take more than a minute to show that it refuses everything.
   */
  public boolean releaseExpired(long now) {
    boolean any = !held.isEmpty() && held.getFirst().hasWaited(now) && !retries.isSearching();
    while (any && !held.isEmpty() && held.getFirst().hasWaited(now)) {
      retries.add(held.removeFirst());
    }
    return any;
  }

  public boolean isEmpty() {
    return held.isEmpty();
  }

  public void dissolveRevoked() {
    held.removeIf(Batch::dissolveIfRevoked);
    messages.values().forEach(refused -> refused.removeIf(TrackedRecord::isRevoked));
  }

  private static Stream<TrackedRecord> messagesOf(Batch batch) {
    return batch.items().stream()
        .flatMap(item -> item.members().stream())
        .map(PendingWrite::message);
  }
}
