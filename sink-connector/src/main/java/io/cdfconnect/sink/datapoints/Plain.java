package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Packed;
import org.jspecify.annotations.Nullable;

/**
 * Points of the commonest kind: Good numbers that a series of either type takes, in ascending order
 * of time. They are kept {@linkplain Packed packed}, since a buffer holds hundreds of thousands,
 * and become {@link Point}s only for a string series, beside points that are not plain or are out
 * of order, or after a refusal.
 */
abstract sealed class Plain extends Points permits PlainPoint, PlainRun {
  /** An upper bound on one point in a request. */
  private static final int POINT_BYTES = InsertRequest.maxBytes(Point.MAX_PRIMITIVE_BYTES, null);

  Plain(Point.Series series) {
    super(series);
  }

  abstract long time(int index);

  abstract double number(int index);

  abstract void copyTo(long[] toTimes, long[] toBits, byte[] toForms, int at);

  /** Whether a point with this value and status is plain. */
  static boolean takes(@Nullable Object value, @Nullable Status status) {
    return takes(status)
        && Packed.fits(value)
        && (!(value instanceof Double number) || Math.abs(number) <= Point.MAX_NUMBER);
  }

  static boolean takes(@Nullable Status status) {
    return status == null || status.equals(Status.GOOD);
  }

  @Override
  public final int bytes() {
    return POINT_BYTES * points();
  }

  @Override
  public final long first() {
    return time(0);
  }

  @Override
  public final long last() {
    return time(points() - 1);
  }
}
