package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.core.io.NumberInput;

/** A parsed number that no long holds. It keeps its digits until a target says what it needs. */
final class JsonNumber extends Number {
  private static final long serialVersionUID = 1L;

  private final String digits;

  JsonNumber(String digits) {
    this.digits = digits;
  }

  @Override
  public double doubleValue() {
    return NumberInput.parseDouble(digits, true);
  }

  @Override
  public float floatValue() {
    return NumberInput.parseFloat(digits, true);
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
    return digits;
  }
}
