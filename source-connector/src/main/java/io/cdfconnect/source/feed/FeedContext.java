package io.cdfconnect.source.feed;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.runtime.TaskSlot;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * Gives a feed access to its task's config, CDF client, metrics and threads.
 *
 * @param executor runs any number of calls side by side; it is interrupted when the task stops
 */
public record FeedContext(TaskRuntime runtime, ExecutorService executor) {

  public AbstractConfig config() {
    return runtime.config();
  }

  public CdfClient client() {
    return runtime.client();
  }

  public TaskMetrics metrics() {
    return runtime.metrics();
  }

  /** The value of {@code cdf.filter}. */
  public Optional<JsonNode> filter() {
    return SourceKeys.filter(config());
  }

  /** This task's part of a list that is the same, and in the same order, in every task. */
  public <T> List<T> share(List<T> all) {
    TaskSlot slot = runtime.slot();
    return IntStream.range(0, all.size())
        .filter(i -> i % slot.count() == slot.index())
        .mapToObj(all::get)
        .toList();
  }
}
