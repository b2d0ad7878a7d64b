package io.cdfconnect.sink.pipeline.retry;

import static io.cdfconnect.sink.spi.PipelineConfig.MAX_REFUSALS;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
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

  private record Held(Batch batch, long sinceNanos) {}

  /**
   * @param messages all that were held since the last success, even if their minute has passed
   */
  private record OfKind(Deque<Held> held, Set<TrackedRecord> messages) {}

  private record Kind(String quota, boolean deletes) {}

  private final Map<Kind, OfKind> kinds = new LinkedHashMap<>();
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
    OfKind kind = kindOf(batch);
    PendingWrite first = batch.items().get(0).oldest();
    String place = first.message().coordinates();
    String reason = first.explain(refusal);
    if (kind.held().isEmpty()) {
      log.warn(
          "Holding the message at {} until it is clear whether CDF takes other writes: {}",
          place,
          reason);
      if (limit == 0) {
        kind.messages().clear();
      }
    }
    kind.held().add(new Held(batch.released(), now));
    messagesOf(batch).forEach(kind.messages()::add);
    if (limit > 0 && kind.messages().size() >= limit) {
      throw new ConnectException(
          ("CDF refused %s messages in a row and took no %s in between, so the fault is hardly"
                  + " theirs: look at the project's quotas and the connector's settings. They are"
                  + " read again when the task restarts. If they are bad after all, raise %s. The"
                  + " last was at %s: %s")
              .formatted(
                  kind.messages().size(),
                  first.write().deletes() ? "delete" : "write",
                  MAX_REFUSALS,
                  place,
                  reason));
    }
  }

  /** Whether all of the batch's messages are held already, so that halving it would tell little. */
  boolean holdsAllOf(Batch batch) {
    return messagesOf(batch).allMatch(kindOf(batch).messages()::contains);
  }

  /** Notes that CDF stored some of this batch, and releases what was held of its kind. */
  void succeeded(Batch batch) {
    OfKind kind = kindOf(batch);
    kind.held().forEach(held -> retries.add(held.batch()));
    kind.held().clear();
    kind.messages().clear();
  }

  /**
   * Returns whether any batch was released. None is while halving goes on, because a slow CDF can
   * take more than a minute to show that it refuses everything.
   */
  public boolean releaseExpired(long now) {
    if (isEmpty() || retries.isSearching()) {
      return false;
    }
    boolean any = false;
    for (OfKind kind : kinds.values()) {
      Deque<Held> held = kind.held();
      while (!held.isEmpty() && now - held.getFirst().sinceNanos() >= LONGEST_HOLD.toNanos()) {
        retries.add(held.removeFirst().batch());
        any = true;
      }
    }
    return any;
  }

  public boolean isEmpty() {
    return kinds.values().stream().allMatch(kind -> kind.held().isEmpty());
  }

  public void dissolveRevoked() {
    for (OfKind kind : kinds.values()) {
      kind.held().removeIf(held -> held.batch().dissolveIfRevoked());
      kind.messages().removeIf(TrackedRecord::isRevoked);
    }
  }

  private OfKind kindOf(Batch batch) {
    return kinds.computeIfAbsent(
        new Kind(batch.writer().quota(), batch.items().get(0).last().deletes()),
        unused -> new OfKind(new ArrayDeque<>(), new HashSet<>()));
  }

  private static Stream<TrackedRecord> messagesOf(Batch batch) {
    return batch.items().stream()
        .flatMap(item -> item.members().stream())
        .map(PendingWrite::message);
  }
}
