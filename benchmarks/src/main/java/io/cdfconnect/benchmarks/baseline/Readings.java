package io.cdfconnect.benchmarks.baseline;

/** The made-up sensor data that baselines and connectors both move. */
public final class Readings {
  /** What every series' external id starts with. */
  public static final String PREFIX = "station-1.sensor-";

  private static final long START_MILLIS = 1_767_225_600_000L;

  private Readings() {}

  public static String series(int number) {
    return PREFIX + (10_000 + number);
  }

  /** A series is read once a second. */
  public static long time(long tick) {
    return START_MILLIS + 1000 * tick;
  }

  /** Scattered between 0 and 1000, with three decimals, so that it compresses as real data does. */
  public static double value(long index) {
    return Math.floorMod((index * 0x9E3779B97F4A7C15L) >> 20, 1_000_000) / 1000.0;
  }
}
