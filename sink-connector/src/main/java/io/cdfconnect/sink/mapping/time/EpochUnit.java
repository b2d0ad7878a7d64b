package io.cdfconnect.sink.mapping.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The values of {@code cdf.timestamp.unit}: what a number counts, and since when. */
enum EpochUnit {
  AUTO(0, "1970-01-01"),
  SECONDS(1_000_000_000, "1970-01-01"),
  MILLIS(1_000_000, "1970-01-01"),
  MICROS(1_000, "1970-01-01"),
  NANOS(1, "1970-01-01"),
  FILETIME(100, "1601-01-01"),
  TICKS(100, "0001-01-01"),
  OLE(86_400_000_000_000L, "1899-12-30");

  private static final BigDecimal NANOS_A_SECOND = BigDecimal.valueOf(1_000_000_000);

  /** Far beyond the year 9999 in either direction, and well inside what an Instant holds. */
  private static final double MAX_SECONDS = 1e12;

  /** Spreadsheets disagree on the days before March 1900, and a smaller number has no date. */
  private static final int FIRST_OLE_DAY = 61;

  private final long nanosEach;
  private final long epochSecond;

  EpochUnit(long nanosEach, String epoch) {
    this.nanosEach = nanosEach;
    this.epochSecond = LocalDate.parse(epoch).toEpochSecond(LocalTime.MIDNIGHT, ZoneOffset.UTC);
  }

  /** The unit since 1970 that a number's size shows, or null if it shows none. */
  static @Nullable EpochUnit bySize(BigDecimal count) {
    double size = count.setScale(0, RoundingMode.FLOOR).doubleValue();
    if (size < 1e11) {
      return size >= 1e9 && size <= 4_102_444_799d ? SECONDS : null;
    }
    if (size < 1e14 || size >= 9e18) {
      return size < 1e14 ? MILLIS : null;
    }
    return count.compareTo(BigDecimal.valueOf(100_000_000_000_000_000L)) < 0 ? MICROS : NANOS;
  }

  /** Whether the count is of a wall clock's time, so that it needs a zone. */
  boolean isLocal() {
    return this == TICKS || this == OLE;
  }

  /** The time that a count gives, as if in UTC. It is null if that is far out of range. */
  @Nullable Instant read(BigDecimal count) {
    if (Math.abs(count.doubleValue()) * (nanosEach / 1e9) > MAX_SECONDS
        || (this == OLE && count.doubleValue() < FIRST_OLE_DAY)) {
      return null;
    }
    BigDecimal nanos = count.multiply(BigDecimal.valueOf(nanosEach));
    // A day's fraction is a binary float, which is often a little under the time that was meant.
    nanos =
        this == OLE
            ? nanos.setScale(-6, RoundingMode.HALF_UP)
            : nanos.setScale(0, RoundingMode.FLOOR);
    BigDecimal seconds = nanos.movePointLeft(9).setScale(0, RoundingMode.FLOOR);
    return Instant.ofEpochSecond(
        epochSecond + seconds.longValue(),
        nanos.subtract(seconds.multiply(NANOS_A_SECOND)).longValue());
  }
}
