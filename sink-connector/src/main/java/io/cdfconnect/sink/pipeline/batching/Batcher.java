package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.spi.BatchWriter;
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

  public Batcher(long bufferBytes) {
    this.bufferBytes = bufferBytes;
  }

  /**
   * Takes a batch for the writer that has waited longest, among those that may send and are full or
   * have lingered. The list is empty if there is none.
   */
  public List<MergedWrites> take(Predicate<Budget> maySend, long lingerNanos, long now) {
    ReadyQueue chosen = null;
    for (Map.Entry<BatchWriter<Write>, ReadyQueue> entry : queues.entrySet()) {
      ReadyQueue queue = entry.getValue();
      if ((chosen == null || queue.oldestNanos() - chosen.oldestNanos() < 0)
          && (now - queue.oldestNanos() >= lingerNanos || queue.isFull(bufferBytes))
          && maySend.test(entry.getKey().limits().budget())) {
        chosen = queue;
      }
    }
    List<MergedWrites> batch = chosen == null ? List.of() : chosen.takeBatch();
    queues.values().removeIf(ReadyQueue::isEmpty);
    return batch;
  }

  /** Makes every item wait until it is added again. */
  void clear() {
    queues.values().forEach(ReadyQueue::putAllBack);
    queues.clear();
  }

  ReadyQueue queueOf(BatchWriter<Write> writer) {
    return queues.computeIfAbsent(writer, ReadyQueue::new);
  }
}
