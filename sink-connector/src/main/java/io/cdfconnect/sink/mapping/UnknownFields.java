package io.cdfconnect.sink.mapping;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Applies {@code cdf.on.unknown.field}. */
public final class UnknownFields {
  private static final MappingLog LOG = new MappingLog(UnknownFields.class);
  private static final String KEY = "cdf.on.unknown.field";

  private enum Policy {
    WARN,
    IGNORE,
    FAIL
  }

  private final Policy policy;
  private final TaskMetrics metrics;
  private final UnaryOperator<String> explain;
  private final String cure;
  private final Once logged = new Once();

  /**
   * Reads the key of {@link #define}.
   *
   * @param explain gives the clause that follows a field's name, such as "matches no property"
   * @param cure how to have such a field written, as a sentence without its full stop
   */
  public UnknownFields(
      AbstractConfig config, TaskMetrics metrics, UnaryOperator<String> explain, String cure) {
    this.policy = Choices.get(config, KEY, Policy.class);
    this.metrics = metrics;
    this.explain = explain;
    this.cure = cure;
  }

  public static void define(ConfigDef def) {
    MappingKeys.group(def)
        .choice(KEY, "On an unknown field", Policy.WARN)
        .define(
            "What becomes of a field that CDF has no place for. warn: it is left out, counted, and"
                + " logged once. ignore: it is left out. fail: it is a bad message.");
  }

  /**
   * Notes a field that is about to be left out.
   *
   * @throws BadMessageException when the config forbids that
   */
  public void leaveOut(String field) {
    if (policy == Policy.FAIL) {
      throw new BadMessageException(
          "Field %s %s. %s, or set %s to warn or ignore."
              .formatted(Excerpt.of(field), explain.apply(field), cure, KEY));
    }
    if (policy == Policy.WARN) {
      metrics.add(Counter.UNKNOWN_FIELDS, 1);
      if (logged.first(field)) {
        LOG.warn(
            "Field {} {}, and is left out. {}. From now on it is only counted, as unknown-fields.",
            Excerpt.of(field),
            explain.apply(field),
            cure);
      }
    }
  }
}
