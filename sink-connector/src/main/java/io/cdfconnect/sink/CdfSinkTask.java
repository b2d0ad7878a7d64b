package io.cdfconnect.sink;

import io.cdfconnect.common.Version;
import io.cdfconnect.sink.pipeline.Pipeline;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** The task of every sink connector. */
public final class CdfSinkTask extends SinkTask {
  private @Nullable Pipeline pipeline;

  @Override
  public String version() {
    return Version.get();
  }

  @Override
  public void start(Map<String, String> props) {
    pipeline = new Pipeline(CdfSinkConnector.definitionOf(props), props, context);
  }

  @Override
  public void open(Collection<TopicPartition> partitions) {
    started().open(partitions);
  }

  @Override
  public void put(Collection<SinkRecord> records) {
    started().put(records);
  }

  @Override
  public Map<TopicPartition, OffsetAndMetadata> preCommit(
      Map<TopicPartition, OffsetAndMetadata> delivered) {
    return started().committable(delivered);
  }

  @Override
  public void close(Collection<TopicPartition> partitions) {
    // Connect also closes and stops a task whose start failed.
    if (pipeline != null) {
      pipeline.revoke(partitions);
    }
  }

  @Override
  public void stop() {
    if (pipeline != null) {
      pipeline.close();
    }
  }

  private Pipeline started() {
    return Objects.requireNonNull(pipeline, "The task has not started");
  }
}
