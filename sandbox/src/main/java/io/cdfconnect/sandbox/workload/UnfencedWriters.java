package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.sandbox.workload.WriteHistory.Write;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Decides whether a stale value falls under the documented limit: CDF cannot turn away a request
 * that has timed out, nor one from a worker that was frozen while its partitions moved on.
 */
public final class UnfencedWriters {
  /** The time that a resumed worker is given to learn that it has lost its partitions. */
  private static final Duration AWAKENING = Duration.ofSeconds(10);

  private record Freeze(String clientId, long begun, long ended) {}

  private final Duration requestTimeout;
  private final List<Freeze> freezes = new CopyOnWriteArrayList<>();

  /** Knows of no freeze yet. The timeout is the one that the sinks are configured with. */
  public UnfencedWriters(Duration requestTimeout) {
    this.requestTimeout = requestTimeout;
  }

  /** Notes that the worker with this login was frozen between two {@link System#nanoTime}s. */
  public void froze(String clientId, long begun, long ended) {
    freezes.add(new Freeze(clientId, begun, ended));
  }

  /**
   * Traces a stale item. That succeeds only if its newest change did land, every write after that
   * was unfenced, and CDF holds what the last of them wrote.
   *
   * @param writes all writes to the item, oldest first
   */
  Optional<StaleValue> trace(int item, int newest, int stored, List<Write> writes) {
    int lastRight = writes.stream().map(Write::version).toList().lastIndexOf(newest);
    Write last = writes.get(writes.size() - 1);
    if (lastRight < 0 || last.version() != stored) {
      return Optional.empty();
    }
    List<Write> right = writes.stream().filter(write -> write.version() == newest).toList();
    List<Write> later = writes.subList(lastRight + 1, writes.size());
    if (!later.stream().allMatch(write -> timedOut(write) || freezeOf(write, right).isPresent())) {
      return Optional.empty();
    }
    String order =
        "%s landed %.2f s after %s, "
            .formatted(
                describe(last),
                seconds(last.call().landed() - writes.get(lastRight).call().landed()),
                describe(writes.get(lastRight)));
    Optional<Freeze> freeze = freezeOf(last, right);
    if (freeze.isPresent()) {
      double sinceThaw = seconds(last.call().arrived() - freeze.get().ended());
      String evidence = order + "and was sent %.2f s after its worker resumed".formatted(sinceThaw);
      return Optional.of(new StaleValue(item, StaleValue.Cause.FROZEN, evidence));
    }
    double held = seconds(last.call().landed() - last.call().arrived());
    String evidence = order + "and %.2f s after it was sent".formatted(held);
    return Optional.of(new StaleValue(item, StaleValue.Cause.TIMED_OUT, evidence));
  }

  private boolean timedOut(Write write) {
    return write.call().landed() - write.call().arrived() > requestTimeout.toNanos();
  }

  /** The freeze from which the writer had just woken, if another worker had overtaken it. */
  private Optional<Freeze> freezeOf(Write write, List<Write> right) {
    Landings.Call call = write.call();
    return freezes.stream()
        .filter(freeze -> freeze.clientId().equals(call.clientId()))
        .filter(freeze -> call.arrived() - freeze.ended() >= 0)
        .filter(freeze -> call.arrived() - freeze.ended() <= AWAKENING.toNanos())
        .filter(freeze -> right.stream().anyMatch(newer -> overtook(newer.call(), freeze)))
        .findFirst();
  }

  private static boolean overtook(Landings.Call call, Freeze freeze) {
    return !call.clientId().equals(freeze.clientId()) && call.landed() - freeze.begun() > 0;
  }

  private static String describe(Write write) {
    String what = write.version() == Change.DELETED ? "a delete" : "version " + write.version();
    return what + " from " + write.call().clientId();
  }

  private static double seconds(long nanos) {
    return nanos / 1e9;
  }
}
