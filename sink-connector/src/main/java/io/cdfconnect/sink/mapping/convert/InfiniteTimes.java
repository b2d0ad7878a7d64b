package io.cdfconnect.sink.mapping.convert;

import org.jspecify.annotations.Nullable;

/**
 * Recognises PostgreSQL's {@code infinity} and {@code -infinity}. Debezium sends those words for a
 * timestamp with a zone, but extreme numbers for a date and for a timestamp without one.
 */
public final class InfiniteTimes {
  private static final String FUTURE = "infinity";
  private static final String PAST = "-infinity";

  private static final long FUTURE_DAYS = 2_146_033_979L;
  private static final long PAST_DAYS = -2_147_472_691L;

  // Microseconds and nanoseconds take the ends of a long instead.
  private static final long FUTURE_MILLIS = 9_223_372_036_825_200_000L;
  private static final long PAST_MILLIS = -9_223_372_036_832_400_000L;

  private InfiniteTimes() {}

  /** The word that a date stands for, or null for a finite one. */
  public static @Nullable String ofDate(long days) {
    return days == FUTURE_DAYS ? FUTURE : days == PAST_DAYS ? PAST : null;
  }

  /** The word that a timestamp in any unit stands for, or null for a finite one. */
  public static @Nullable String ofTimestamp(long count) {
    if (count == FUTURE_MILLIS || count == Long.MAX_VALUE) {
      return FUTURE;
    }
    return count == PAST_MILLIS || count == Long.MIN_VALUE ? PAST : null;
  }

  public static boolean isWord(String text) {
    return text.equals(FUTURE) || text.equals(PAST);
  }
}
