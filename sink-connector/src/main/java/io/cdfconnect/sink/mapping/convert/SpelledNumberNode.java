package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.databind.node.DecimalNode;
import java.math.BigDecimal;

/**
 * A number that remembers how it was written, because a BigDecimal cannot: {@code 1e3} must stay
 * {@code 1e3} as text, and {@code -0.0} must keep its sign.
 */
final class SpelledNumberNode extends DecimalNode {
  private static final long serialVersionUID = 1L;

  private final String spelling;

  /** Throws a NumberFormatException if the exponent does not fit 32 bits. */
  SpelledNumberNode(String spelling) {
    super(new BigDecimal(spelling));
    this.spelling = spelling;
  }

  @Override
  public double doubleValue() {
    return NumberInput.parseDouble(spelling, true);
  }

  @Override
  public String asText() {
    return spelling;
  }
}
