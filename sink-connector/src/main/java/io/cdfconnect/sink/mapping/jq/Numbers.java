package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Pattern;

/** Whole numbers are exact within 64 bits. Anything with a fraction is computed as a double. */
final class Numbers {
  private static final double LARGEST_EXACT_DOUBLE = 0x1p53;
  private static final int MAX_DIGITS = 1000;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,9})?");

  private Numbers() {}

  static JsonNode of(long value) {
    return LongNode.valueOf(value);
  }

  static JsonNode of(double value) {
    return Math.abs(value) <= LARGEST_EXACT_DOUBLE && value == Math.rint(value)
        ? of((long) value)
        : DoubleNode.valueOf(value);
  }

  static double toDouble(JsonNode value) throws JqError {
    if (!value.isNumber()) {
      throw JqError.expected("a number", value);
    }
    return value.doubleValue();
  }

  /** Turns a decimal into a double, as its whole part can take minutes to find: 1e999999999. */
  static JsonNode plain(JsonNode value) {
    return value.isBigDecimal() || value.isBigInteger() ? of(value.doubleValue()) : value;
  }

  private static boolean isLong(JsonNode value) {
    return value.isLong() || value.isInt() || value.isShort();
  }

  static JsonNode compute(char operator, JsonNode left, JsonNode right) throws JqError {
    if (operator == '/' || operator == '%') {
      return divide(operator, left, right);
    }
    if (!left.isIntegralNumber() || !right.isIntegralNumber()) {
      double a = left.doubleValue();
      double b = right.doubleValue();
      return of(operator == '+' ? a + b : operator == '-' ? a - b : a * b);
    }
    try {
      if (isLong(left) && isLong(right)) {
        long a = left.longValue();
        long b = right.longValue();
        return of(
            operator == '+'
                ? Math.addExact(a, b)
                : operator == '-' ? Math.subtractExact(a, b) : Math.multiplyExact(a, b));
      }
      BigInteger a = left.bigIntegerValue();
      BigInteger b = right.bigIntegerValue();
      return of(
          (operator == '+' ? a.add(b) : operator == '-' ? a.subtract(b) : a.multiply(b))
              .longValueExact());
    } catch (ArithmeticException e) {
      throw new JqError(
          left.asText() + " " + operator + " " + right.asText() + " overflows a 64-bit integer");
    }
  }

  private static JsonNode divide(char operator, JsonNode left, JsonNode right) throws JqError {
    double divisor = right.doubleValue();
    if (operator == '/' ? divisor == 0 : Math.abs(divisor) < 1) {
      throw new JqError(JqError.describe(left) + " cannot be divided because the divisor is zero");
    }
    if (operator == '%') {
      return whole(wholePart(left).remainder(wholePart(right)));
    }
    boolean exact =
        isLong(left)
            && isLong(right)
            && left.longValue() != Long.MIN_VALUE
            && left.longValue() % right.longValue() == 0;
    return exact ? of(left.longValue() / right.longValue()) : of(left.doubleValue() / divisor);
  }

  private static BigInteger wholePart(JsonNode value) throws JqError {
    if (value.isIntegralNumber()) {
      return value.bigIntegerValue();
    }
    if (!Double.isFinite(value.doubleValue())) {
      throw JqError.expected("a finite number", value);
    }
    return new BigDecimal(value.doubleValue()).toBigInteger();
  }

  private static JsonNode whole(BigInteger value) {
    return value.bitLength() < Long.SIZE ? of(value.longValue()) : BigIntegerNode.valueOf(value);
  }

  static JsonNode negate(JsonNode value) throws JqError {
    if (value.isIntegralNumber()) {
      return whole(value.bigIntegerValue().negate());
    }
    return value.isBigDecimal()
        ? DecimalNode.valueOf(value.decimalValue().negate())
        : DoubleNode.valueOf(-toDouble(value));
  }

  static JsonNode abs(JsonNode value) throws JqError {
    return toDouble(value) < 0 ? negate(value) : value;
  }

  /** As in jq, NaN is less than every number, itself included. */
  static int compare(JsonNode left, JsonNode right) {
    if (isLong(left) && isLong(right)) {
      return Long.compare(left.longValue(), right.longValue());
    }
    if (left.isIntegralNumber() && right.isIntegralNumber()) {
      return left.bigIntegerValue().compareTo(right.bigIntegerValue());
    }
    double a = left.doubleValue();
    double b = right.doubleValue();
    return Double.isNaN(a) || a < b ? -1 : a == b ? 0 : 1;
  }

  /** {@code tonumber}, which keeps the digits. */
  static JsonNode parse(JsonNode value) throws JqError {
    if (value.isNumber()) {
      return value;
    }
    String text = value.isTextual() && value.asText().length() <= MAX_DIGITS ? value.asText() : "";
    text = text.strip();
    if (text.equalsIgnoreCase("nan")) {
      return DoubleNode.valueOf(Double.NaN);
    }
    if (!DECIMAL.matcher(text).matches()) {
      throw new JqError(JqError.describe(value) + " cannot be parsed as a number");
    }
    BigDecimal number = new BigDecimal(text);
    return number.scale() == 0 ? whole(number.unscaledValue()) : DecimalNode.valueOf(number);
  }

  /** Prints a number in jq's style, but with all the digits of a whole number or a decimal. */
  static String format(JsonNode value) {
    if (value.isIntegralNumber()) {
      return value.asText();
    }
    BigDecimal number;
    if (value.isBigDecimal()) {
      number = value.decimalValue();
    } else if (Double.isNaN(value.doubleValue())) {
      return "null";
    } else {
      double finite = Math.max(-Double.MAX_VALUE, Math.min(value.doubleValue(), Double.MAX_VALUE));
      number =
          new BigDecimal(value.isFloat() ? value.asText() : NumberOutput.toString(finite, true));
    }
    number = number.stripTrailingZeros();
    long exponent = number.precision() - 1L - number.scale();
    if (exponent >= -4 && number.scale() >= -15) {
      return number.toPlainString();
    }
    return new BigDecimal(number.unscaledValue(), number.precision() - 1).toPlainString()
        + String.format(Locale.ROOT, "e%+03d", exponent);
  }
}
