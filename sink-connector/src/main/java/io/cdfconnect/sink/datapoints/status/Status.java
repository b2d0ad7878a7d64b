package io.cdfconnect.sink.datapoints.status;

import org.jspecify.annotations.Nullable;

/**
 * An OPC UA status. It has a code, unless the message gave only a symbol that this release does not
 * know. CDF then decides whether that symbol exists.
 */
public record Status(@Nullable Long code, @Nullable String symbol) {
  public static final Status GOOD = of(0);
  public static final Status UNCERTAIN = of(0x4000_0000L);
  public static final Status BAD = of(0x8000_0000L);

  public static Status of(long code) {
    return new Status(code, null);
  }

  public boolean isBad() {
    return code != null ? code >>> 31 == 1 : String.valueOf(symbol).startsWith("Bad");
  }

  /** Whether it is plain Good, Uncertain or Bad, which CDF is sure to take. */
  public boolean isCategory() {
    return equals(GOOD) || equals(UNCERTAIN) || equals(BAD);
  }

  @Override
  public String toString() {
    return code == null ? String.valueOf(symbol) : StatusNames.nameOf(code);
  }
}
