package io.cdfconnect.sink.datapoints.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.Utf8;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a message gave a point's value, which a string series stores and an error quotes. Most
 * numbers can be spelled again from their double, so their points share one of a few constants.
 *
 * @param node the value, or null if it follows from the double
 * @param decimals how many digits follow the decimal point, or {@link #SHORTEST}
 * @param textBytes an upper bound on the value as UTF-8 text
 */
record Spelling(
    @Nullable JsonNode node,
    int decimals,
    boolean isNumber,
    Point.@Nullable Doubt doubt,
    int textBytes) {
  private static final int MAX_TEXT_BYTES = 1023;

  /** A decimal number of up to this many digits survives the trip through a double. */
  private static final int EXACT_DIGITS = 15;

  private static final int SHORTEST = -1;
  private static final Spelling OF_DOUBLE = new Spelling(null, SHORTEST, true, null, 56);
  private static final Spelling[] BY_DECIMALS =
      IntStream.rangeClosed(0, EXACT_DIGITS)
          .mapToObj(decimals -> new Spelling(null, decimals, true, null, EXACT_DIGITS + 3))
          .toArray(Spelling[]::new);

  static Spelling of(JsonNode given, boolean isNumber, Point.@Nullable Doubt doubt, Origin origin) {
    // A subclass has a spelling or a meaning of its own.
    Class<?> type = given.getClass();
    if (type == DoubleNode.class) {
      return OF_DOUBLE;
    }
    if (type == DecimalNode.class || type == LongNode.class || type == IntNode.class) {
      BigDecimal exact = given.decimalValue();
      if (exact.precision() <= EXACT_DIGITS
          && exact.scale() >= 0
          && exact.scale() <= EXACT_DIGITS) {
        return BY_DECIMALS[exact.scale()];
      }
    }
    int bytes =
        given.isNumber()
            ? Numbers.maxTextLength(given)
            : given.isNull() ? 0 : Utf8.length(Convert.text(given, origin));
    if (bytes > MAX_TEXT_BYTES) {
      throw origin.refuse(given, "at most " + MAX_TEXT_BYTES + " bytes of UTF-8, not " + bytes);
    }
    return new Spelling(given, 0, isNumber, doubt, bytes);
  }

  JsonNode value(double number) {
    if (node != null) {
      return node;
    }
    return decimals == SHORTEST
        ? DoubleNode.valueOf(number)
        : DecimalNode.valueOf(new BigDecimal(number).setScale(decimals, RoundingMode.HALF_EVEN));
  }

  boolean hasValue() {
    return node == null || !node.isNull();
  }

  int heapBytes() {
    return node == null ? 0 : 96 + textBytes;
  }
}
