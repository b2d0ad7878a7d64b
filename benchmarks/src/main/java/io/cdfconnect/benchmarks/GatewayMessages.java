package io.cdfconnect.benchmarks;

import static io.cdfconnect.benchmarks.SinkLoads.SERIES;
import static java.util.stream.Collectors.joining;

import io.cdfconnect.benchmarks.Backlogs.Binary;
import io.cdfconnect.benchmarks.Backlogs.Keyed;
import io.cdfconnect.benchmarks.baseline.Readings;
import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The same readings as gateways spell them. A message of several has one of each of its tags. */
final class GatewayMessages {
  static final int TAGS_A_MESSAGE = 20;
  private static final int GATEWAYS = SERIES / TAGS_A_MESSAGE;

  // Sparkplug's numbers for the fields of a payload and of a metric, and for the type Double.
  private static final int TIMESTAMP = 1;
  private static final int METRIC = 2;
  private static final int SEQUENCE = 3;
  private static final int NAME = 1;
  private static final int ALIAS = 2;
  private static final int METRIC_TIMESTAMP = 3;
  private static final int DATATYPE = 4;
  private static final int DOUBLE_VALUE = 13;
  private static final int DOUBLE = 10;

  private GatewayMessages() {}

  static Keyed tag(int index) {
    return new Keyed(Readings.series(index % SERIES), tagObject(index));
  }

  static Keyed array(int index) {
    return new Keyed(gateway(index), readings(index, GatewayMessages::tagObject));
  }

  static Keyed kepware(int index) {
    String values =
        readings(
            index,
            i ->
                "{\"id\":\""
                    + Readings.series(i % SERIES)
                    + "\",\"v\":"
                    + Readings.value(i)
                    + ",\"q\":true,\"t\":"
                    + Readings.time(i / SERIES)
                    + "}");
    long sent = Readings.time(index / GATEWAYS);
    return new Keyed(gateway(index), "{\"timestamp\":" + sent + ",\"values\":" + values + "}");
  }

  /** Each edge node's first message is its birth. The later ones name metrics by alias alone. */
  static Binary sparkplug(int index) {
    int round = index / GATEWAYS;
    byte[] payload =
        Encoding.bytes(
            out -> {
              out.writeUInt64(TIMESTAMP, Readings.time(round));
              for (int tag = 0; tag < TAGS_A_MESSAGE; tag++) {
                out.writeByteArray(METRIC, metric(index * TAGS_A_MESSAGE + tag));
              }
              out.writeUInt64(SEQUENCE, round % 256);
            });
    String type = round == 0 ? "NBIRTH" : "NDATA";
    return new Binary("spBv1.0/plant/" + type + "/" + gateway(index), payload);
  }

  private static byte[] metric(int reading) {
    return Encoding.bytes(
        out -> {
          if (reading < SERIES) {
            out.writeString(NAME, Readings.series(reading));
            out.writeUInt32(DATATYPE, DOUBLE);
          }
          out.writeUInt64(ALIAS, reading % TAGS_A_MESSAGE);
          out.writeUInt64(METRIC_TIMESTAMP, Readings.time(reading / SERIES));
          out.writeDouble(DOUBLE_VALUE, Readings.value(reading));
        });
  }

  private static String tagObject(int index) {
    // The quarter of a second makes Java print the milliseconds, as gateways do.
    Instant time = Instant.ofEpochMilli(Readings.time(index / SERIES) + 250);
    return "{\"tag\":\""
        + Readings.series(index % SERIES)
        + "\",\"time\":\""
        + time
        + "\",\"value\":"
        + Readings.value(index)
        + ",\"quality\":\"Good\"}";
  }

  private static String readings(int message, IntFunction<String> reading) {
    return IntStream.range(message * TAGS_A_MESSAGE, (message + 1) * TAGS_A_MESSAGE)
        .mapToObj(reading)
        .collect(joining(",", "[", "]"));
  }

  private static String gateway(int message) {
    return "gateway-" + message % GATEWAYS;
  }
}
