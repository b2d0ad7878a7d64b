package io.cdfconnect.sink.pipeline;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;

/**
 * Says how long a task that loses partitions may wait for its requests in flight. A request that it
 * gives up on may still land after the writes of the next owner, and leave an old value for good.
 *
 * @param inRebalance the wait when the consumer group rebalances
 */
record RevocationTimeout(Duration inRebalance) {
  /** This leaves time to commit and to close within the 5 s that a worker gives a task to stop. */
  private static final Duration IN_STOP = Duration.ofMillis(3500);

  private static final String POLL_INTERVAL = "consumer.override.max.poll.interval.ms";
  private static final String DEFAULT_POLL_INTERVAL_MS = "300000";

  /** The group evicts a consumer that takes its whole poll interval to rejoin, so half is used. */
  static RevocationTimeout of(Duration requestTimeout, Map<String, String> props) {
    String interval =
        Objects.requireNonNullElse(props.get(POLL_INTERVAL), DEFAULT_POLL_INTERVAL_MS);
    Duration half = Duration.ofMillis(Long.parseLong(interval.strip()) / 2);
    return new RevocationTimeout(Collections.min(List.of(requestTimeout, half)));
  }

  /**
   * The wait for the calling thread. Connect calls {@code SinkTask.close} both for a rebalance and
   * before a stop, and does not say which. Only in a rebalance does the call come by way of the
   * consumer's listener.
   */
  Duration forCaller() {
    boolean rebalance =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .map(StackWalker.StackFrame::getDeclaringClass)
                        .anyMatch(ConsumerRebalanceListener.class::isAssignableFrom));
    return rebalance ? inRebalance : IN_STOP;
  }
}
