package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises numbers, whether they come as numbers or as text. */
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
  public static @Nullable JsonNode read(JsonNode value) {
    if (value.isNumber()) {
      return value;
    }
    if (!value.isTextual() || value.textValue().length() > MAX_DIGITS) {
      return null;
    }
    String text = value.textValue().strip();
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int end = skipDigits(text, start);
    if (end == text.length() && end > start && end - start <= 18) {
      return LongNode.valueOf(Long.parseLong(text));
    }
    try {
      return isDecimal(text, start, end) ? new SpelledNumberNode(text) : nonFinite(text, start);
    } catch (NumberFormatException hugeExponent) {
      return null;
    }
  }

  /** Whether text is a number with a decimal comma or digit groups, which reads two ways. */
  public static boolean isLocalSpelling(JsonNode value) {
    if (!value.isTextual() || value.textValue().length() > 100 || read(value) != null) {
      return false;
    }
    String text = value.textValue().strip();
    return (text.contains(",") && LOCAL_SPELLING.matcher(text).matches())
        || GROUPED_BY_OTHER_MARKS.matcher(text).matches();
  }

  public static boolean isLong(JsonNode value) {
    return value.isIntegralNumber() && value.canConvertToLong();
  }

  /** The exact value of a number. It is null for NaN, infinities and absurd exponents. */
  public static @Nullable BigDecimal exact(JsonNode number) {
    if (number.isDouble()) {
      return Double.isFinite(number.doubleValue()) ? new BigDecimal(digits(number)) : null;
    }
    BigDecimal exact = number.decimalValue();
    return exact.scale() < -MAX_DIGITS || exact.scale() > MAX_DIGITS ? null : exact;
  }

  /** An upper bound on the length of a number as text, which is quicker than making the text. */
  public static int maxTextLength(JsonNode number) {
    if (number instanceof SpelledNumberNode) {
      return number.asText().length();
    }
    if (number instanceof DurationNode duration) {
      return duration.isoText().length();
    }
    return number.isLong() ? 20 : number.isDouble() ? 56 : number.decimalValue().precision() + 34;
  }

  /** A number as text: as the message spelled it, else in plain digits unless those are many. */
  static String text(JsonNode number) {
    if (number instanceof DurationNode duration) {
      return duration.isoText();
    }
    String digits = digits(number);
    if (number instanceof SpelledNumberNode || digits.indexOf('E') < 0) {
      return digits;
    }
    BigDecimal exact = exact(number);
    if (exact == null || Math.abs(exact.scale()) > 30) {
      return digits;
    }
    return (number.isDouble() ? exact.stripTrailingZeros() : exact).toPlainString();
  }

  /** A double gives the shortest digits that read back as it, which Java 17 alone does not. */
  private static String digits(JsonNode number) {
    return number.isDouble() ? NumberOutput.toString(number.doubleValue(), true) : number.asText();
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

  private static @Nullable JsonNode nonFinite(String text, int start) {
    String word = text.substring(start);
    if (word.equalsIgnoreCase("NaN")) {
      return DoubleNode.valueOf(Double.NaN);
    }
    if (word.equalsIgnoreCase("Infinity") || word.equalsIgnoreCase("inf")) {
      return DoubleNode.valueOf(
          text.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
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
