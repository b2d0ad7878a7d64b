package io.cdfconnect.source.datapoints;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.source.CdfDatapointsSourceConnector;
import io.cdfconnect.source.SourceDriver;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An emulated project to write datapoints to, and a source on its subscription "sub". */
final class Historian implements AfterEachCallback {
  static final String READS = "/timeseries/subscriptions/data/list";
  static final String HISTORY = "/timeseries/data/list";

  private final CdfEmulator emulator = CdfEmulator.start();
  final EmulatedProject cdf = emulator.newProject();
  final SourceDriver source =
      new SourceDriver(CdfDatapointsSourceConnector::new, cdf.connectorConfig())
          .set("cdf.subscription", "sub")
          .set("cdf.heartbeat.interval.ms", "1");

  @Override
  public void afterEach(ExtensionContext context) {
    source.close();
    emulator.close();
  }

  static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(i -> "s" + i).toList();
  }

  /** JSON with single quotes. */
  static String json(String template, Object... values) {
    return template.replace('\'', '"').formatted(values);
  }

  static String prefixFilter(String prefix) {
    return json("{'prefix':{'property':['externalId'],'value':'%s'}}", prefix);
  }

  Historian series(String... names) {
    return series(List.of(names));
  }

  Historian series(List<String> names) {
    for (int from = 0; from < names.size(); from += 1000) {
      post(
          "/timeseries",
          names.stream()
              .skip(from)
              .limit(1000)
              .map(name -> json("{'externalId':'%s'}", name))
              .collect(joining(",")));
    }
    return this;
  }

  /** Subscribes to every series whose external id begins with "s". */
  Historian subscribe(int partitions) {
    return post(
        "/timeseries/subscriptions",
        json(
            "{'externalId':'sub','partitionCount':%d,'filter':%s}", partitions, prefixFilter("s")));
  }

  Historian unsubscribe() {
    return post("/timeseries/subscriptions/delete", json("{'externalId':'sub'}"));
  }

  Historian write(String series, long timestamp, double value) {
    return write(series, timestamp, timestamp + 1, value);
  }

  Historian write(String series, long from, long until, double value) {
    return writePoints(
        series,
        LongStream.range(from, until)
            .mapToObj(time -> "{\"timestamp\":" + time + ",\"value\":" + value + "}")
            .collect(joining(",")));
  }

  Historian writePoints(String series, String points) {
    return post("/timeseries/data", json("{'externalId':'%s','datapoints':[%s]}", series, points));
  }

  Historian delete(String series, long from, long until) {
    return post(
        "/timeseries/data/delete",
        json("{'externalId':'%s','inclusiveBegin':%d,'exclusiveEnd':%d}", series, from, until));
  }

  Historian post(String path, String items) {
    cdf.post(path, "{\"items\":[" + items + "]}");
    return this;
  }

  /** Each point or delete so far, as {@code s0@5=1.0} or {@code s0@5..9 deleted}. */
  List<String> changes() {
    List<String> changes = new ArrayList<>();
    for (SourceRecord record : source.records()) {
      Struct message = (Struct) record.value();
      if (message.get("op").equals("delete")) {
        changes.add(
            "%s@%d..%d deleted"
                .formatted(
                    record.key(), time(message, "timestamp"), time(message, "exclusiveEnd")));
      } else {
        for (Struct point : points(message)) {
          changes.add(record.key() + "@" + time(point, "timestamp") + "=" + value(point));
        }
      }
    }
    return changes;
  }

  List<String> awaitChange(String change) {
    source.awaitRecords(records -> changes().contains(change));
    return changes();
  }

  /** What a consumer holds once it has applied the topic in order. */
  Map<String, NavigableMap<Long, Object>> replay() {
    Map<String, NavigableMap<Long, Object>> all = new HashMap<>();
    for (SourceRecord record : source.records()) {
      Struct message = (Struct) record.value();
      NavigableMap<Long, Object> series =
          all.computeIfAbsent((String) record.key(), key -> new TreeMap<>());
      if (message.get("op").equals("delete")) {
        series.subMap(time(message, "timestamp"), time(message, "exclusiveEnd")).clear();
      } else {
        points(message).forEach(point -> series.put(time(point, "timestamp"), value(point)));
      }
    }
    return all;
  }

  /** What CDF holds, in the form of {@link #replay}. */
  Map<String, NavigableMap<Long, Object>> held(List<String> names) {
    Map<String, NavigableMap<Long, Object>> all = new HashMap<>();
    for (String name : names) {
      NavigableMap<Long, Object> series = new TreeMap<>();
      cdf.datapoints(name).forEach(point -> series.put(point.timestamp(), point.value()));
      all.put(name, series);
    }
    return all;
  }

  static long time(Struct struct, String field) {
    return ((Date) struct.get(field)).toInstant().toEpochMilli();
  }

  private static List<Struct> points(Struct message) {
    return message.schema().field("datapoints") == null
        ? List.of(message)
        : message.getArray("datapoints");
  }

  private static Object value(Struct point) {
    return point.get("value") != null ? point.get("value") : point.get("stringValue");
  }
}
