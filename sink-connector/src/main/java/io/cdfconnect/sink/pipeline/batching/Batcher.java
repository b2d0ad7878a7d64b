package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Write;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Decides when the items that are free to go become a batch. That happens only once a request may
 * be sent, so batches keep growing for as long as CDF is the bottleneck.
 */
public final class Batcher {
  private final Map<BatchWriter<Write>, ReadyQueue> queues = new LinkedHashMap<>();
  private final long bufferBytes;
  private final long lingerNanos;

  /** What is known about the writes that are still to come. */
  public enum Inflow {
    /** They come as they are produced. */
    LIVE,
    /** They are waiting to be read. */
    BACKLOG,
    /** None will come until something is sent. */
    STOPPED
  }

  public Batcher(PipelineConfig config) {
    this.bufferBytes = config.bufferBytes();
    this.lingerNanos = config.linger().toNanos();
  }

  /**
   * Takes a batch for the writer that has waited longest, among those that are due and may send.
   * The list is empty if there is none.
   */
  public List<MergedWrites> take(Predicate<Budget> maySend, Inflow inflow, long now) {
    ReadyQueue chosen = null;
    for (Map.Entry<BatchWriter<Write>, ReadyQueue> entry : queues.entrySet()) {
      ReadyQueue queue = entry.getValue();
      if ((chosen == null || queue.oldestNanos() - chosen.oldestNanos() < 0)
          && (hasLingered(queue, inflow, now) || isFull(queue.size(), entry.getKey().limits()))
          && maySend.test(entry.getKey().budget())) {
        chosen = queue;
      }
    }
    if (chosen == null) {
      return List.of();
    }
    List<MergedWrites> batch = chosen.takeBatch();
    queues.values().removeIf(ReadyQueue::isEmpty);
    return batch;
  }

  private boolean hasLingered(ReadyQueue queue, Inflow inflow, long now) {
    long linger =
        switch (inflow) {
          case LIVE -> lingerNanos;
          case BACKLOG -> lingerNanos * PipelineConfig.LINGERS_UNDER_BACKLOG;
          case STOPPED -> 0;
        };
    return now - queue.oldestNanos() >= linger;
  }

  /**
   * A batch that would outgrow the buffer before it met a limit, as 100,000 messages of one point
   * do, counts as full at half of the buffer. The other half fills while it is in flight. More
   * series than one request takes go as several small batches, so those start at a quarter.
   */
  private boolean isFull(BatchSize size, BatchLimits limits) {
    double requests = size.requests(limits);
    long heap = size.heapBytes();
    return requests >= 1
        || (heap >= bufferBytes / 2 && heap > requests * bufferBytes)
        || (heap >= bufferBytes / 4 && size.items() > limits.items());
  }

  void add(MergedWrites item) {
    queueOf(item).add(item);
  }

  /** Adds a write to an item that is here already. */
  void grow(MergedWrites item, PendingWrite pending, Merge merge) {
    queueOf(item).grow(item, pending, merge);
  }

  /** Makes every item wait until it is added again. */
  void clear() {
    queues.values().forEach(ReadyQueue::putAllBack);
    queues.clear();
  }

  private ReadyQueue queueOf(MergedWrites item) {
    return queues.computeIfAbsent(item.writer(), unused -> new ReadyQueue());
  }
}
