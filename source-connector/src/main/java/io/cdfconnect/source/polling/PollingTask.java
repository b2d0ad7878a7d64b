package io.cdfconnect.source.polling;

import io.cdfconnect.common.Version;
import io.cdfconnect.source.feed.Feed;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;

/**
 * The task class of every source connector. It creates the feed that its config names, and
 * delegates to a {@link RunningTask}.
 */
public final class PollingTask extends SourceTask {
  /** Where the connector names its {@link Feed} in the task config. */
  static final String FEED_CLASS = "task.cdf.feed";

  private volatile @Nullable RunningTask running;

  @Override
  public String version() {
    return Version.get();
  }

  @Override
  public void start(Map<String, String> props) {
    RunningTask started = new RunningTask(feed(props), props, context.offsetStorageReader());
    running = started;
    started.start();
  }

  @Override
  public List<SourceRecord> poll() throws InterruptedException {
    return Objects.requireNonNull(running).poll();
  }

  @Override
  public void commitRecord(SourceRecord record, @Nullable RecordMetadata metadata) {
    Objects.requireNonNull(running).acknowledge(record, metadata != null);
  }

  @Override
  public void stop() {
    RunningTask started = running;
    if (started != null) {
      started.close();
    }
  }

  private static Feed feed(Map<String, String> props) {
    String name = props.getOrDefault(FEED_CLASS, "");
    try {
      return Class.forName(name).asSubclass(Feed.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new ConnectException("This plugin has no feed " + name + "; restart the connector", e);
    }
  }
}
