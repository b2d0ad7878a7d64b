package io.cdfconnect.sink.pipeline;

import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;

/**
 * Says how long a task that loses partitions may wait for its requests in flight. A request that it
 * gives up on may still land after the writes of the next owner, and leave an old value for good.
 */
record RevocationTimeout(Duration inRebalance) {
  /** This leaves time to commit and to close within the 5 s that a worker gives a task to stop. */
  private static final Duration IN_STOP = Duration.ofMillis(3500);

  /** The group evicts a consumer that takes its whole poll interval to rejoin, so half is used. */
  static RevocationTimeout of(Duration requestTimeout, Map<String, String> props) {
    String given = props.get("consumer.override.max.poll.interval.ms");
    long half = (given == null ? 300_000 : Long.parseLong(given.strip())) / 2;
    return new RevocationTimeout(Duration.ofMillis(Math.min(requestTimeout.toMillis(), half)));
  }

  /**
   * The wait for the calling thread. Connect calls {@code SinkTask.close} both for a rebalance and
   * before a stop, and does not say which. Only in a rebalance does the call come by way of the
   * consumer's listener.
   */
  Duration forCaller() {
    Predicate<StackWalker.StackFrame> isListener =
        frame -> ConsumerRebalanceListener.class.isAssignableFrom(frame.getDeclaringClass());
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(frames -> frames.anyMatch(isListener) ? inRebalance : IN_STOP);
  }
}
