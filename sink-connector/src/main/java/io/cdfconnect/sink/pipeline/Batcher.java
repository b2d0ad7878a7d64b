package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides when ready groups become a request. That happens only once a request may be sent, so
 * groups keep growing for as long as CDF is the bottleneck.
 */
final class Batcher {
  private final ReadyGroups ready;
  private final Ordering ordering;
  private final Buffer buffer;
  private final long lingerNanos;

  /** What is known about writes that are still to come. */
  enum Inflow {
    /** They come as they are produced. */
    LIVE,
    /** They are waiting to be read. */
    BACKLOG,
    /** None will come until something is sent. */
    STOPPED
  }

  Batcher(ReadyGroups ready, Ordering ordering, Buffer buffer, Duration linger) {
    this.ready = ready;
    this.ordering = ordering;
    this.buffer = buffer;
    this.lingerNanos = linger.toNanos();
  }

  /**
   * The next request of the lane that has waited longest, among those that are due and may send.
   */
  @Nullable Request next(Predicate<BatchWriter<Write>> maySend, Inflow inflow, long now) {
    LaneQueue chosen = null;
    for (LaneQueue queue : ready.queues()) {
      if ((chosen == null || queue.oldestNanos - chosen.oldestNanos < 0)
          && isDue(queue, inflow, now)
          && maySend.test(queue.lane)) {
        chosen = queue;
      }
    }
    return chosen == null ? null : take(chosen);
  }

  private boolean isDue(LaneQueue queue, Inflow inflow, long now) {
    long patience =
        switch (inflow) {
          case LIVE -> lingerNanos;
          case BACKLOG -> lingerNanos * PipelineConfig.LINGERS_UNDER_BACKLOG;
          case STOPPED -> 0;
        };
    return now - queue.oldestNanos >= patience || isFull(queue);
  }

  /**
   * A request that would outgrow the buffer before it met a limit, as 100,000 messages of one point
   * do, counts as full at half of the buffer. The other half fills while it is in flight.
   */
  private boolean isFull(LaneQueue queue) {
    double requests = queue.load.requests(queue.lane.limits());
    long heap = queue.load.heapBytes();
    return requests >= 1 || (heap >= buffer.capacity() / 2 && heap > requests * buffer.capacity());
  }

  private Request take(LaneQueue queue) {
    List<Group> taken = new ArrayList<>();
    Load load = new Load();
    while (!queue.groups.isEmpty()) {
      int fit = queue.groups.getFirst().membersThatFit(load);
      if (fit == 0) {
        break;
      }
      Group group = ready.takeFirst(queue);
      ordering.cut(group, fit);
      load.add(group);
      taken.add(group);
    }
    taken.forEach(group -> ordering.advance(group.line));
    return new Request(taken, History.fresh());
  }
}
