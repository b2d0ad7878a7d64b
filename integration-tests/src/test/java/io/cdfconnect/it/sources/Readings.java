package io.cdfconnect.it.sources;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.emulator.EmulatedProject;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Writes to the series s0, s1 and so on, straight into an emulated project. */
record Readings(EmulatedProject cdf) {
  static final String FILTER = "{\"prefix\":{\"property\":[\"externalId\"],\"value\":\"s\"}}";

  static int seriesOf(String key) {
    return Integer.parseInt(key.substring(1));
  }

  void createSeries(int count) {
    post(
        "/timeseries",
        IntStream.range(0, count)
            .mapToObj("{\"externalId\":\"s%d\"}"::formatted)
            .collect(joining(",")));
  }

  void subscribe(String name, int partitions) {
    post(
        "/timeseries/subscriptions",
        "{\"externalId\":\"%s\",\"partitionCount\":%d,\"filter\":%s}"
            .formatted(name, partitions, FILTER));
  }

  /** One point, whose value is its timestamp. */
  void write(int series, long timestamp) {
    write(series, timestamp, timestamp + 1, (double) timestamp);
  }

  void write(int series, long from, long until, double value) {
    post(
        "/timeseries/data",
        LongStream.range(from, until)
            .mapToObj(time -> "{\"timestamp\":" + time + ",\"value\":" + value + "}")
            .collect(joining(",", "{\"externalId\":\"s" + series + "\",\"datapoints\":[", "]}")));
  }

  void delete(int series, long from, long until) {
    post(
        "/timeseries/data/delete",
        "{\"externalId\":\"s%d\",\"inclusiveBegin\":%d,\"exclusiveEnd\":%d}"
            .formatted(series, from, until));
  }

  private void post(String path, String items) {
    cdf.post(path, "{\"items\":[" + items + "]}");
  }
}
