package io.cdfconnect.sink.mapping;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A parsed fraction of few digits, as most readings are. It keeps them all, without a string. */
final class ShortDecimal extends Number {
  private static final long serialVersionUID = 1L;

  /** A double holds each of these exactly, and any whole number below the last. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final long unscaled;
  private final int scale;

  private ShortDecimal(long unscaled, int scale) {
    this.unscaled = unscaled;
    this.scale = scale;
  }

  /** Reads a JSON fraction. Null if it has an exponent or over 15 digits, or is minus zero. */
  static @Nullable ShortDecimal read(char[] text, int offset, int length) {
    boolean negative = text[offset] == '-';
    int start = negative ? offset + 1 : offset;
    int end = offset + length;
    if (end - start > POWERS_OF_TEN.length) {
      return null;
    }
    long digits = 0;
    int scale = 0;
    for (int i = start; i < end; i++) {
      if (text[i] >= '0' && text[i] <= '9') {
        digits = 10 * digits + (text[i] - '0');
      } else if (text[i] == '.') {
        scale = end - i - 1;
      } else {
        return null;
      }
    }
    return negative && digits == 0 ? null : new ShortDecimal(negative ? -digits : digits, scale);
  }

  /** One division of two exact doubles gives the nearest double, as parsing does. */
  @Override
  public double doubleValue() {
    return (double) unscaled / POWERS_OF_TEN[scale];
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
