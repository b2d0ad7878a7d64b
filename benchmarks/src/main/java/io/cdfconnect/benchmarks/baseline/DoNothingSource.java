package io.cdfconnect.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/**
 * Emits {@code messages} ready-made messages to {@code kafka.topic}, with the key, fields and
 * headers of the datapoints source's point format.
 */
public final class DoNothingSource extends SourceConnector {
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
    return Emitting.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(props);
  }

  @Override
  public void stop() {}

  /** The one task. */
  public static final class Emitting extends SourceTask {
    private static final int POLL = 10_000;
    private static final Map<String, String> PARTITION = Map.of("feed", "nothing");
    private static final Schema POINT =
        SchemaBuilder.struct()
            .field("op", Schema.STRING_SCHEMA)
            .field("id", Schema.INT64_SCHEMA)
            .field("externalId", Schema.OPTIONAL_STRING_SCHEMA)
            .field("instanceId", SchemaBuilder.struct().optional().build())
            .field("isString", Schema.BOOLEAN_SCHEMA)
            .field("timestamp", Timestamp.builder().optional().build())
            .field("value", Schema.OPTIONAL_FLOAT64_SCHEMA)
            .field("stringValue", Schema.OPTIONAL_STRING_SCHEMA)
            .field("status", SchemaBuilder.struct().optional().build())
            .field("exclusiveEnd", Timestamp.builder().optional().build())
            .build();

    private final List<Struct> values = IntStream.range(0, 1000).mapToObj(Emitting::point).toList();
    private final Headers headers =
        new ConnectHeaders()
            .addString("cdf.format", "datapoints/1")
            .addString("cdf.project", "project-1")
            .addString("cdf.resource", "readings");
    private String topic = "";
    private long left;

    private static Struct point(int series) {
      return new Struct(POINT)
          .put("op", "upsert")
          .put("id", 4_000_000_000_000_000L + series)
          .put("externalId", Readings.series(series))
          .put("isString", false)
          .put("timestamp", Date.from(Instant.ofEpochMilli(Readings.time(0))))
          .put("value", Readings.value(series));
    }

    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> config) {
      topic = requireNonNull(config.get("kafka.topic"));
      left = Long.parseLong(requireNonNull(config.get("messages")));
    }

    @Override
    public List<SourceRecord> poll() throws InterruptedException {
      if (left == 0) {
        Thread.sleep(100);
      }
      Map<String, Long> offset = Map.of("left", left);
      List<SourceRecord> records = new ArrayList<>(POLL);
      for (; left > 0 && records.size() < POLL; left--) {
        // Runs of one series, as CDF's replies have.
        int series = (int) (left / 100 % values.size());
        Struct value = values.get(series);
        records.add(
            new SourceRecord(
                PARTITION,
                offset,
                topic,
                null,
                Schema.STRING_SCHEMA,
                value.get("externalId"),
                POINT,
                value,
                null,
                headers));
      }
      return records;
    }

    @Override
    public void stop() {}
  }
}
