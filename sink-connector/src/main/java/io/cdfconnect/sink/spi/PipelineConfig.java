package io.cdfconnect.sink.spi;

import io.cdfconnect.common.config.KeyGroup;
import java.time.Duration;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;

/** The keys that every sink has. */
public record PipelineConfig(long bufferBytes, Duration linger, int maxRefusals) {
  public static final String BUFFER_BYTES = "cdf.buffer.bytes";
  public static final String LINGER = "cdf.linger.ms";
  public static final String MAX_REFUSALS = "cdf.max.consecutive.refusals";

  /** Bounds the wait of a quiet writer beside a busy one, which holds back the offsets. */
  public static final int LINGERS_UNDER_BACKLOG = 20;

  public static PipelineConfig of(AbstractConfig config) {
    return new PipelineConfig(
        config.getLong(BUFFER_BYTES),
        Duration.ofMillis(config.getLong(LINGER)),
        config.getInt(MAX_REFUSALS));
  }

  static void define(ConfigDef def) {
    KeyGroup keys = new KeyGroup(def, "Delivery");
    keys.key(BUFFER_BYTES, ConfigDef.Type.LONG, "Buffer size (bytes)")
        .byDefault(32L * 1024 * 1024)
        .atLeast(1)
        .define(
            "The heap that one task may fill with messages that CDF has not stored yet. Beyond it"
                + " the task pauses its partitions.");
    keys.key(LINGER, ConfigDef.Type.LONG, "Linger (ms)")
        .byDefault(100L)
        .check(Range.between(0, Duration.ofDays(1).toMillis()))
        .define(
            "How long a part-filled request waits for more messages. While a backlog is being read"
                + " it waits until it is full, for up to "
                + LINGERS_UNDER_BACKLOG
                + " times as long.");
    keys.key(MAX_REFUSALS, ConfigDef.Type.INT, "Most unexplained refusals in a row")
        .byDefault(20)
        .atLeast(0)
        .importance(Importance.LOW)
        .define(
            "The task fails when CDF refuses this many messages for an unrecognised reason and"
                + " takes no write of the same kind (upsert or delete) in between, since the fault"
                + " is then hardly theirs. 0 is no"
                + " limit.");
  }
}
