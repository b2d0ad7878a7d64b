package io.cdfconnect.sink.mapping;

import org.jspecify.annotations.Nullable;

/**
 * Holds the usual kinds of number as 64 bits and a form, with every digit and with no object for
 * the garbage collector to copy. A form above zero is the scale of a decimal fraction.
 */
public final class Packed {
  /** The form of a {@code Long}, whose bits are its value. */
  public static final byte WHOLE = 0;

  private static final byte BINARY = -1;

  private Packed() {}

  /** Whether the value is a number that can be packed. */
  public static boolean fits(@Nullable Object value) {
    return value instanceof Double || value instanceof Long || value instanceof ShortDecimal;
  }

  /** Only for a number that {@link #fits}. */
  public static byte form(Number number) {
    if (number instanceof ShortDecimal decimal) {
      return decimal.scale;
    }
    return number instanceof Double ? BINARY : WHOLE;
  }

  /** Only for a number that {@link #fits}. */
  public static long bits(Number number) {
    if (number instanceof ShortDecimal decimal) {
      return decimal.unscaled;
    }
    return number instanceof Double value ? Double.doubleToRawLongBits(value) : number.longValue();
  }

  /** What {@code unpack(bits, form).doubleValue()} gives. */
  public static double toDouble(long bits, byte form) {
    return switch (form) {
      case BINARY -> Double.longBitsToDouble(bits);
      case WHOLE -> (double) bits;
      default -> ShortDecimal.nearestDouble(bits, form);
    };
  }

  /** The number as it was. */
  public static Number unpack(long bits, byte form) {
    return switch (form) {
      case BINARY -> Double.valueOf(Double.longBitsToDouble(bits));
      case WHOLE -> Long.valueOf(bits);
      default -> new ShortDecimal(bits, form);
    };
  }
}
