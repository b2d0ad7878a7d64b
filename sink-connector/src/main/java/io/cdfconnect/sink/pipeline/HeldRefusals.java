package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.PipelineConfig;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.connect.errors.ConnectException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lone writes that CDF refused for no known reason, while nothing shows that it takes any write.
 *
 * <p>A full quota may come as just such a refusal, and would turn a whole topic into dead letters.
 * So these writes wait until another succeeds, or for a minute, and are then tried once more.
 */
final class HeldRefusals {
  private static final Duration LONGEST_HOLD = Duration.ofSeconds(60);
  private static final Logger log = LoggerFactory.getLogger(HeldRefusals.class);

  private record Held(Request request, boolean deletes, long sinceNanos) {}

  private record Refusal(Message message, boolean deletes) {}

  private final Deque<Held> held = new ArrayDeque<>();

  /** All that were held since the last success, including those whose minute has passed. */
  private final List<Refusal> streak = new ArrayList<>();

  private final Resends resends;
  private final int limit;

  HeldRefusals(Resends resends, int limit) {
    this.resends = resends;
    this.limit = limit;
  }

  /**
   * Holds a group of one write.
   *
   * @throws ConnectException when too many items have been refused in a row
   */
  void hold(Group group, History history, String reason, long now) {
    Message message = group.oldest().message();
    boolean deletes = group.last().deletes();
    if (held.isEmpty()) {
      log.warn(
          "Holding the message at {} until it is clear whether CDF takes other writes: {}",
          message.coordinates(),
          reason);
    }
    held.add(new Held(new Request(List.of(group), history.asVouched()), deletes, now));
    if (limit == 0) {
      return;
    }
    streak.add(new Refusal(message, deletes));
    if (streak.size() >= limit) {
      throw new ConnectException(
          ("CDF refused %s items in a row and took no write in between, so the fault is hardly"
                  + " theirs: look at the project's quotas and the connector's settings. They are"
                  + " read again when the task restarts. If they are bad after all, raise %s. The"
                  + " last was at %s: %s")
              .formatted(limit, PipelineConfig.MAX_REFUSALS, message.coordinates(), reason));
    }
  }

  /** Notes that CDF stored something. A delete vouches only for deletes. */
  void succeeded(boolean onlyDeletes) {
    streak.removeIf(refusal -> refusal.deletes() || !onlyDeletes);
    for (Iterator<Held> all = held.iterator(); all.hasNext(); ) {
      Held next = all.next();
      if (next.deletes() || !onlyDeletes) {
        all.remove();
        resends.add(next.request());
      }
    }
  }

  /**
   * Returns whether any write was released. None is while halving goes on: with a slow CDF it can
   * take more than a minute to show that everything is refused.
   */
  boolean releaseExpired(long now) {
    if (resends.hasDue()) {
      return false;
    }
    int before = held.size();
    while (!held.isEmpty() && now - held.getFirst().sinceNanos() >= LONGEST_HOLD.toNanos()) {
      resends.add(held.removeFirst().request());
    }
    return held.size() < before;
  }

  void dissolveRevoked() {
    held.removeIf(next -> next.request().dissolveIfRevoked());
    streak.removeIf(refusal -> refusal.message().revoked());
  }
}
