package io.cdfconnect.sink.mapping;

/** Kafka's timestamp: a plain number to every target, but one whose unit no setting changes. */
final class EpochMillis extends Number {
  private static final long serialVersionUID = 1L;

  private final long millis;

  EpochMillis(long millis) {
    this.millis = millis;
  }

  @Override
  public long longValue() {
    return millis;
  }

  @Override
  public int intValue() {
    return (int) millis;
  }

  @Override
  public double doubleValue() {
    return (double) millis;
  }

  @Override
  public float floatValue() {
    return (float) millis;
  }

  @Override
  public String toString() {
    return Long.toString(millis);
  }
}
