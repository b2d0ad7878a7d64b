package io.cdfconnect.sink.mapping.time;

import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import java.time.ZoneId;
import org.apache.kafka.common.config.ConfigDef;

/** The {@code cdf.timestamp.*} keys, which {@link Timestamps} reads. */
public final class TimeKeys {
  public static final String TIMESTAMP_UNIT = "cdf.timestamp.unit";
  static final String TIMESTAMP_ZONE = "cdf.timestamp.zone";
  static final String TIMESTAMP_PATTERN = "cdf.timestamp.pattern";

  private TimeKeys() {}

  public static void define(KeyGroup keys) {
    keys.choice(TIMESTAMP_UNIT, "Timestamp unit", EpochUnit.AUTO)
        .define(
            "What a time that is a plain number counts. auto takes seconds, millis, micros or nanos"
                + " since 1970, by the number's size. filetime is Windows' 100 ns since 1601, ticks"
                + " is .NET's 100 ns since the year 1, and ole is a spreadsheet's days.");
    keys.key(TIMESTAMP_ZONE, ConfigDef.Type.STRING, "Time zone")
        .byDefault("UTC")
        .check(new Parsed("a zone such as Europe/Oslo, or an offset such as +01:00", ZoneId::of))
        .define(
            "The zone of a time without an offset, and of ticks and spreadsheet days. It also"
                + " settles an abbreviation such as CST.");
    keys.key(TIMESTAMP_PATTERN, ConfigDef.Type.STRING, "Timestamp pattern")
        .check(new Parsed("a java.time pattern", TimeKeys::checkPattern))
        .define(
            "How to read a time that is not ISO 8601, such as dd/MM/yyyy HH:mm:ss. ISO 8601 and"
                + " numbers are still read.");
  }

  private static void checkPattern(String pattern) {
    if (!pattern.isEmpty()) {
      TimePattern.compile(pattern);
    }
  }
}
