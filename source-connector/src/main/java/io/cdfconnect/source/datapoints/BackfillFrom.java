package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.source.feed.Start;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/**
 * The parsed value of {@code cdf.backfill.from}, which is a fixed time or an age.
 *
 * @param text as it was set; another text begins another backfill
 * @param timeAt the time meant, given the present one
 */
record BackfillFrom(String text, LongUnaryOperator timeAt) {
  static final String FORMS =
      "earliest, 30d-ago, 2024-01-31, 2024-01-31T06:00:00Z or epoch milliseconds";

  static Optional<BackfillFrom> parse(String text) {
    if (text.isBlank()) {
      return Optional.empty();
    }
    Optional<Start.Ago> ago = Start.Ago.parse(text);
    if (ago.isPresent()) {
      return Optional.of(
          new BackfillFrom(
              text, now -> Math.max(HistoryApi.FIRST_TIMESTAMP, ago.get().before(now))));
    }
    long time = fixed(text);
    if (time < HistoryApi.FIRST_TIMESTAMP || time >= HistoryApi.END_OF_TIME) {
      throw new IllegalArgumentException("CDF's datapoints lie between the years 1900 and 2099");
    }
    return Optional.of(new BackfillFrom(text, now -> time));
  }

  private static long fixed(String text) {
    if (text.equalsIgnoreCase("earliest")) {
      return HistoryApi.FIRST_TIMESTAMP;
    }
    if (text.matches("-?\\d{1,18}")) {
      return Long.parseLong(text);
    }
    try {
      OffsetDateTime time =
          text.contains("T")
              ? OffsetDateTime.parse(text)
              : LocalDate.parse(text).atStartOfDay().atOffset(ZoneOffset.UTC);
      return time.toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException("expected " + FORMS, e);
    }
  }
}
