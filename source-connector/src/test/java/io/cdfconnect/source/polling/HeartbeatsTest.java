package io.cdfconnect.source.polling;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.Position;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HeartbeatsTest {
  private final Feed feed = new ScriptedFeed();
  private final TaskRuntime runtime =
      new TaskRuntime(
          new SourceDefinition(feed),
          Map.of(
              "cdf.base.url",
              "http://127.0.0.1:1",
              "cdf.project",
              "p",
              "cdf.auth.token",
              "unused",
              "kafka.topic",
              "out"));
  private final FeedContext context = new FeedContext(runtime, ForkJoinPool.commonPool());
  private final PageQueue queue = new PageQueue(1000, runtime.metrics());
  private final Heartbeats heartbeats = new Heartbeats(runtime.config(), "name");
  private final Heartbeats.Sender sender =
      heartbeats.sender(
          new SourceRecordFactory(feed, feed.partitions(context).get(0), context), queue);

  @AfterEach
  void stop() {
    runtime.close();
  }

  @Test
  void oneThatStaysUnacknowledgedIsReportedWithTheCure() throws InterruptedException {
    long before = System.nanoTime();
    sender.send(Position.at(0));
    SourceRecord heartbeat = queue.take(Duration.ZERO).get(0);

    assertThat(heartbeats.overdueWarning(before)).isEmpty();
    assertThat(heartbeats.overdueWarning(inAMinute()).orElseThrow())
        .contains("cdf-heartbeats does not exist, create it");
    heartbeats.acknowledge(heartbeat, true);
    assertThat(heartbeats.overdueWarning(inAMinute())).isEmpty();
  }

  /** An exactly-once worker keeps records in a map, and so acknowledges equal ones once. */
  @Test
  void oneAcknowledgementCountsForEqualHeartbeats() throws InterruptedException {
    sender.send(Position.at(0));
    sender.send(Position.at(0));

    Set.copyOf(queue.take(Duration.ZERO)).forEach(record -> heartbeats.acknowledge(record, true));

    assertThat(heartbeats.overdueWarning(inAMinute())).isEmpty();
  }

  private static long inAMinute() {
    return System.nanoTime() + Duration.ofMinutes(1).toNanos();
  }
}
