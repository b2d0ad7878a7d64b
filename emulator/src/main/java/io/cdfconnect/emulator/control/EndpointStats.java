package io.cdfconnect.emulator.control;

import java.util.List;
import java.util.Map;

/**
 * What clients have asked of some endpoints. Calls through the control interface do not count.
 *
 * @param calls those that have ended
 * @param statuses calls by status; 0 stands for no whole reply
 * @param items written or read by successful calls; for datapoints, the points
 * @param bytes of the successful requests, before compression
 * @param peakConcurrency of the busiest one of the endpoints, throttled calls included
 * @param recent the latest 10,000 calls of each endpoint, oldest first
 */
public record EndpointStats(
    long calls,
    Map<Integer, Long> statuses,
    long items,
    long bytes,
    int maxItems,
    int maxBytes,
    int peakConcurrency,
    List<Call> recent) {

  /** One call, with its start and end by {@link System#nanoTime}. */
  public record Call(int status, int items, int bytes, long startNanos, long endNanos) {
    public boolean succeeded() {
      return status / 100 == 2;
    }
  }

  /** Calls that ended with this status. */
  public long count(int status) {
    return statuses.getOrDefault(status, 0L);
  }

  public long successes() {
    return count(200) + count(201) + count(202);
  }
}
