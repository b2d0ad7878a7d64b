package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A parsed fraction whose digits fit a long, as a reading's do. It keeps them without a string. */
final class ShortDecimal extends Number {
  private static final long serialVersionUID = 1L;

  /** A double holds each of these exactly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  static final int MAX_SCALE = POWERS_OF_TEN.length - 1;

  /** Below this, one more digit still fits a long. */
  static final long ROOM_FOR_A_DIGIT = 100_000_000_000_000_000L;

  private static final long LARGEST_EXACT_IN_A_DOUBLE = 1L << 53;

  final long unscaled;

  /** How many of the digits follow the decimal point; at least one. */
  final byte scale;

  ShortDecimal(long unscaled, byte scale) {
    this.unscaled = unscaled;
    this.scale = scale;
  }

  /** Reads a JSON fraction. Null if it has an exponent or over 18 digits, or is minus zero. */
  static @Nullable ShortDecimal read(char[] text, int offset, int length) {
    boolean negative = text[offset] == '-';
    int end = offset + length;
    long digits = 0;
    int scale = 0;
    for (int i = negative ? offset + 1 : offset; i < end; i++) {
      if (text[i] >= '0' && text[i] <= '9' && digits < ROOM_FOR_A_DIGIT) {
        digits = 10 * digits + (text[i] - '0');
      } else if (text[i] == '.') {
        scale = end - i - 1;
      } else {
        return null;
      }
    }
    return scale > MAX_SCALE || (negative && digits == 0)
        ? null
        : new ShortDecimal(negative ? -digits : digits, (byte) scale);
  }

  /**
   * One division of two exact doubles gives the nearest double, as parsing does. Longer digits are
   * parsed.
   */
  static double nearestDouble(long unscaled, int scale) {
    return Math.abs(unscaled) <= LARGEST_EXACT_IN_A_DOUBLE
        ? (double) unscaled / POWERS_OF_TEN[scale]
        : NumberInput.parseDouble(unscaled + "E-" + scale, true);
  }

  @Override
  public double doubleValue() {
    return nearestDouble(unscaled, scale);
  }

  @Override
  public float floatValue() {
    return Float.parseFloat(toString());
  }

  @Override
  public long longValue() {
    return (long) doubleValue();
  }

  @Override
  public int intValue() {
    return (int) doubleValue();
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(unscaled, scale).toPlainString();
  }
}
