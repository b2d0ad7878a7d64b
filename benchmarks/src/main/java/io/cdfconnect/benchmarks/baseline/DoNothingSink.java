package io.cdfconnect.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** Counts its records in the {@link SharedCount} that {@code count.file} names. */
public final class DoNothingSink extends SinkConnector {
  private Map<String, String> props = Map.of();

  @Override
  public String version() {
    return "1";
  }

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  @Override
  public void start(Map<String, String> config) {
    props = config;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return Counting.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(props);
  }

  @Override
  public void stop() {}

  /** The one task. */
  public static final class Counting extends SinkTask {
    private @Nullable SharedCount count;

    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> config) {
      count = new SharedCount(Path.of(requireNonNull(config.get("count.file"))));
    }

    @Override
    public void put(Collection<SinkRecord> records) {
      requireNonNull(count).add(records.size());
    }

    @Override
    public void stop() {}
  }
}
