package io.cdfconnect.common.api.timeseries;

import io.cdfconnect.common.model.InstanceId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the datapoints that were read from one time series, and the ranges that were deleted from
 * it.
 */
public record SeriesUpdate(Series series, List<Point> points, List<Range> deletes) {

  /** A time series as CDF names it beside its datapoints. */
  public record Series(
      long id, @Nullable String externalId, @Nullable InstanceId instanceId, String type) {
    public static final String NUMERIC = "numeric";
    public static final String STRING = "string";

    public boolean isString() {
      return type.equals(STRING);
    }

    /** The most telling of its ids. */
    public SeriesId ref() {
      if (instanceId != null) {
        return new SeriesId.Instance(instanceId);
      }
      return externalId != null ? new SeriesId.External(externalId) : new SeriesId.Internal(id);
    }

    /** The same id as plain text. */
    public String name() {
      if (instanceId != null) {
        return instanceId.toString();
      }
      return externalId != null ? externalId : Long.toString(id);
    }
  }

  /**
   * One datapoint. A Bad one may have neither number nor text.
   *
   * @param number always finite
   * @param text a string series' value, or a numeric one's {@code NaN} or infinity
   * @param status null when Good
   */
  public record Point(
      long timestamp, @Nullable Double number, @Nullable String text, @Nullable Status status) {}

  /** An OPC UA status. */
  public record Status(@Nullable Long code, @Nullable String symbol) {
    /** Takes 0 and empty text for what CDF left out, and gives null for plain Good. */
    static @Nullable Status of(long code, String symbol) {
      if (code == 0 && (symbol.isEmpty() || symbol.equals("Good"))) {
        return null;
      }
      return new Status(code == 0 ? null : code, symbol.isEmpty() ? null : symbol);
    }
  }

  /** From {@code start} up to, but without, {@code end}. */
  public record Range(long start, long end) {
    public boolean contains(long timestamp) {
      return timestamp >= start && timestamp < end;
    }
  }
}
