package io.cdfconnect.benchmarks;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.benchmarks.Backlogs.Keyed;
import io.cdfconnect.benchmarks.baseline.Readings;
import java.util.stream.LongStream;

/** The messages of each load, by their index. No two write the same thing. */
final class Messages {
  private Messages() {}

  static Keyed point(int index, int seriesCount) {
    return point(index % seriesCount, Readings.time(index / seriesCount), Readings.value(index));
  }

  static Keyed point(int seriesNumber, long time, double value) {
    String series = Readings.series(seriesNumber);
    return new Keyed(series, "{\"externalId\":\"" + series + "\"," + reading(time, value) + "}");
  }

  /** Successive points of one series, in the shape that both the sink and CDF's API take. */
  static Keyed points(int index, int seriesCount, int size) {
    String series = Readings.series(index % seriesCount);
    long firstTick = (long) size * (index / seriesCount);
    String points =
        LongStream.range(0, size)
            .mapToObj(
                i -> reading(Readings.time(firstTick + i), Readings.value((long) index * size + i)))
            .collect(joining("},{", "[{", "}]"));
    return new Keyed(series, "{\"externalId\":\"" + series + "\",\"datapoints\":" + points + "}");
  }

  /** For the records, instances and RAW sinks: the properties of {@link Resources}' container. */
  static Keyed alarm(int index) {
    return new Keyed("alarm-" + index, properties(index));
  }

  /** The same as CDF's API takes a record, for a sink that cannot reshape it. */
  static Keyed alarmAsApiItem(int index) {
    String source = "{\"source\":" + Resources.CONTAINER + ",\"properties\":" + properties(index);
    return new Keyed(
        "alarm-" + index,
        "{\"space\":\"%s\",\"externalId\":\"alarm-%s\",\"sources\":[%s}]}"
            .formatted(Resources.SPACE, index, source));
  }

  static Keyed event(int index) {
    return new Keyed(
        "order-" + index,
        ("{\"externalId\":\"order-%s\",\"type\":\"work order\",\"startTime\":%s,"
                + "\"description\":\"Inspect the seal\",\"metadata\":{\"crew\":\"%s\"}}")
            .formatted(index, Readings.time(index), index % 7));
  }

  private static String reading(long time, double value) {
    return "\"timestamp\":" + time + ",\"value\":" + value;
  }

  private static String properties(int index) {
    return "{\"sensor\":\"%s\",\"text\":\"Pressure above limit\",\"severity\":%s,\"reading\":%s}"
        .formatted(Readings.series(index % 1000), index % 5, Readings.value(index));
  }
}
