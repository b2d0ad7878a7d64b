package io.cdfconnect.source.polling;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.Position;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;

class HeartbeatsTest {

  @Test
  void oneThatStaysUnacknowledgedIsReportedWithTheCure() throws InterruptedException {
    Feed feed = new ScriptedFeed();
    Map<String, String> props =
        Map.of(
            "cdf.base.url", "http://127.0.0.1:1",
            "cdf.project", "p",
            "cdf.auth.token", "unused",
            "kafka.topic", "out");
    try (TaskRuntime runtime = new TaskRuntime(new SourceDefinition(feed), props)) {
      FeedContext context = new FeedContext(runtime, ForkJoinPool.commonPool());
      PageQueue queue = new PageQueue(1000, runtime.metrics());
      Heartbeats heartbeats = new Heartbeats(runtime.config(), "name");
      long before = System.nanoTime();
      heartbeats
          .sender(new SourceRecordFactory(feed, feed.partitions(context).get(0), context), queue)
          .send(Position.at(0));
      SourceRecord heartbeat = queue.take(Duration.ZERO).get(0);
      long later = System.nanoTime() + Duration.ofMinutes(1).toNanos();

      assertThat(heartbeats.overdueWarning(before)).isEmpty();
      assertThat(heartbeats.overdueWarning(later).orElseThrow())
          .contains("cdf-heartbeats does not exist, create it");

      heartbeats.acknowledge(heartbeat, true);
      assertThat(heartbeats.overdueWarning(later)).isEmpty();
    }
  }
}
