package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises numbers, whatever Java type or spelling they come in. */
public final class Numbers {
  /** Longer digits or larger exponents serve no target, and make exact arithmetic very slow. */
  private static final int MAX_DIGITS = 1000;

  private static final Pattern LOCAL_SPELLING =
      Pattern.compile(
          "[+\\-\u2212]?\\d{1,30}([,.'\u2019 \u00A0\u202F]\\d{1,30}){1,10}([eE][+-]?\\d+)?");
  private static final Pattern GROUPED_BY_OTHER_MARKS =
      Pattern.compile("[+\\-\u2212]?\\d{1,3}([.'\u2019 \u00A0\u202F]\\d{3})+([.,]\\d+)?");

  private Numbers() {}

  /** A number as it is, or text that reads as one (NaN and infinities too); otherwise null. */
  public static @Nullable Number read(@Nullable Object value) {
    if (value instanceof Number number) {
      return number;
    }
    if (!(value instanceof String given) || given.length() > MAX_DIGITS) {
      return null;
    }
    String text = given.strip();
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int end = skipDigits(text, start);
    if (end == text.length() && end > start && end - start <= 18) {
      return NumberInput.parseLong(text.substring(start)) * (text.charAt(0) == '-' ? -1 : 1);
    }
    return isDecimal(text, start, end) ? new JsonNumber(text) : nonFinite(text, start);
  }

  /** Whether text is a number with a decimal comma or digit groups, which reads two ways. */
  public static boolean isLocalSpelling(@Nullable Object value) {
    if (!(value instanceof String given) || given.length() > 100 || read(given) != null) {
      return false;
    }
    String text = given.strip();
    return (text.contains(",") && LOCAL_SPELLING.matcher(text).matches())
        || GROUPED_BY_OTHER_MARKS.matcher(text).matches();
  }

  static boolean isLong(@Nullable Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte
        || value instanceof EpochMillis;
  }

  static boolean isBinaryFloat(@Nullable Object value) {
    return value instanceof Double || value instanceof Float;
  }

  /** The exact value; null for NaN, infinities and absurd exponents. */
  static @Nullable BigDecimal exact(Number number) {
    if (isLong(number)) {
      return BigDecimal.valueOf(number.longValue());
    }
    try {
      BigDecimal exact =
          number instanceof BigDecimal given ? given : new BigDecimal(digits(number));
      return exact.scale() < -MAX_DIGITS || exact.scale() > MAX_DIGITS ? null : exact;
    } catch (NumberFormatException notFinite) {
      return null;
    }
  }

  /**
   * A binary float gives the shortest digits that read back as it, which Java 17 alone does not.
   */
  static String digits(Number number) {
    if (number instanceof Double value) {
      return NumberOutput.toString(value.doubleValue(), true);
    }
    return number instanceof Float value
        ? NumberOutput.toString(value.floatValue(), true)
        : number.toString();
  }

  private static boolean isDecimal(String text, int start, int wholeEnd) {
    int end = wholeEnd;
    int digits = wholeEnd - start;
    if (text.startsWith(".", end)) {
      end = skipDigits(text, wholeEnd + 1);
      digits += end - wholeEnd - 1;
    }
    if (text.startsWith("e", end) || text.startsWith("E", end)) {
      int exponent = end + (text.startsWith("-", end + 1) || text.startsWith("+", end + 1) ? 2 : 1);
      end = skipDigits(text, exponent);
      if (end == exponent) {
        return false;
      }
    }
    return digits > 0 && end == text.length();
  }

  private static @Nullable Double nonFinite(String text, int start) {
    String word = text.substring(start);
    if (word.equalsIgnoreCase("NaN")) {
      return Double.NaN;
    }
    if (word.equalsIgnoreCase("Infinity") || word.equalsIgnoreCase("inf")) {
      return text.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return null;
  }

  private static int skipDigits(String text, int from) {
    int i = from;
    while (i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9') {
      i++;
    }
    return i;
  }
}
