package io.cdfconnect.sink.pipeline;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
  static final Duration LONGEST_HOLD = Duration.ofSeconds(60);
  private static final Logger log = LoggerFactory.getLogger(HeldRefusals.class);

  private record Held(Request request, boolean deletes, long sinceNanos) {}

  private final Deque<Held> held = new ArrayDeque<>();

  /**
   * The messages refused since the last success, and whether each was a delete. They are counted by
   * message, so that one bad message of many items does not fail the task.
   */
  private final Map<Message, Boolean> streak = new HashMap<>();

  private final Resends resends;
  private final int limit;

  HeldRefusals(Resends resends, int limit) {
    this.resends = resends;
    this.limit = limit;
  }

  /**
   * Holds a group of one write.
   *
   * @throws ConnectException when too many messages have been refused in a row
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
    if (limit > 0 && streak.put(message, deletes) == null && streak.size() >= limit) {
      throw new ConnectException(
          ("CDF refused %s messages in a row and took no write in between, so the fault is hardly"
                  + " theirs: look at the project's quotas and the connector's settings. They are"
                  + " read again when the task restarts. If they are bad messages after all, raise"
                  + " %s. The last was at %s: %s")
              .formatted(limit, PipelineConfig.MAX_REFUSALS, message.coordinates(), reason));
    }
  }

  /** Notes that CDF stored something. A delete vouches only for deletes. */
  void succeeded(boolean onlyDeletes) {
    streak.values().removeIf(deletes -> deletes || !onlyDeletes);
    for (Iterator<Held> all = held.iterator(); all.hasNext(); ) {
      Held next = all.next();
      if (next.deletes() || !onlyDeletes) {
        all.remove();
        resends.add(next.request());
      }
    }
  }

  /** Returns whether any write was released. */
  boolean releaseExpired(long now) {
    int before = held.size();
    while (!held.isEmpty() && now - held.getFirst().sinceNanos() >= LONGEST_HOLD.toNanos()) {
      resends.add(held.removeFirst().request());
    }
    return held.size() < before;
  }

  void dissolveRevoked() {
    held.removeIf(next -> next.request().dissolveIfRevoked());
    streak.keySet().removeIf(Message::revoked);
  }
}
