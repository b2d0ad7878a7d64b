package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.T;

import io.cdfconnect.emulator.datapoints.Datapoint;

/** Messages for the datapoints sink, and the points that they are expected to become. */
public final class Readings {
  public static final long BAD = 0x8000_0000L;

  private Readings() {}

  public static String reading(String externalId, long millisAfterT, String value) {
    return "{'externalId':'%s','timestamp':%d,'value':%s}"
        .formatted(externalId, T + millisAfterT, value);
  }

  public static Datapoint point(long millisAfterT, Object value) {
    return point(millisAfterT, value, 0);
  }

  public static Datapoint point(long millisAfterT, Object value, long status) {
    return new Datapoint(T + millisAfterT, value, status);
  }
}
