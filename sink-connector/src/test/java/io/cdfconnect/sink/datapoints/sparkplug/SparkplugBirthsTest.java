package io.cdfconnect.sink.datapoints.sparkplug;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.datapoints.Readings.BAD;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.DOUBLE;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.alias;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.metric;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.named;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.payload;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.property;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.datapoints.DatapointsSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which birth a message is read by, through restarts, replays and rebalances. */
class SparkplugBirthsTest {
  private static final String ROWS = "/raw/dbs/*/tables/*/rows";
  private static final TopicPartition PARTITION = SinkHarness.PARTITION;

  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.datapoints("cdf.input.format=sparkplug");

  private final EdgeMessages edge = new EdgeMessages();

  @Test
  void aBirthIsStoredInTheDocumentedFormBeforeItsOffsetIsCommitted() {
    Faults.Active outage =
        sink.project.faults().add(Fault.status(503).on(ROWS).whenBodyContains("key"));
    edge.send(
        "DBIRTH/n/d",
        metric("flow", DOUBLE)
            .setAlias(-1)
            .setProperties(property("engUnit", Wire.Property.newBuilder().setText(utf8("m3/h")))));

    sink.task().put(edge.log).pollUntil(() -> outage.hits() > 1);
    assertThat(sink.task().committed()).isZero();
    outage.close();
    sink.settle();

    assertThat(rows().keySet()).singleElement().asString().matches("plant:0:0:" + T + ":\\w{8}");
    ObjectNode row = (ObjectNode) rows().values().iterator().next().deepCopy();
    assertThat(row.remove("digest").asText()).hasSize(32);
    assertThat(row.toString())
        .isEqualTo(
            EmulatedSink.json(
                "{'version':1,'topic':'plant','partition':0,'offset':0,'timestamp':@0,"
                    + "'mqttTopic':'spBv1.0/g/DBIRTH/n/d','bdSeq':-1,'bytes':76,'metrics':[{"
                    + "'name':'flow','datatype':10,'alias':'18446744073709551615','unit':'m3/h'}]}"));
  }

  @Test
  void aReplayUsesTheBirthOfItsOffsetAndNeverALaterOne() {
    edge.birth("NBIRTH/n", "a", "b");
    edge.data("NDATA/n");
    edge.birth("NBIRTH/n", "b", "a");
    edge.data("NDATA/n");
    sink.write(edge.all());

    assertThat(replay(edge.from(1))).isEmpty();

    assertThat(sink.project.datapoints("again/n/a")).containsExactly(point(1, 1.0));
    assertThat(sink.project.datapoints("again/n/b")).containsExactly(point(3, 3.0));
  }

  @Test
  void aStoredBirthThatCompactionRemovedStillComesIntoForce() {
    edge.birth("NBIRTH/n", "a");
    SinkRecord first = edge.data("NDATA/n");
    edge.birth("NBIRTH/n", "b");
    SinkRecord second = edge.data("NDATA/n");
    sink.write(edge.all());

    assertThat(replay(first, second)).isEmpty();
    assertThat(sink.project.datapoints("again/n/b")).containsExactly(point(3, 3.0));
  }

  @Test
  void anNbirthEndsTheDbirthsBeforeIt() {
    edge.birth("NBIRTH/n");
    edge.birth("DBIRTH/n/d", "a");
    edge.birth("NBIRTH/n");
    SinkRecord data = edge.data("DDATA/n/d");

    List<String> reasons = sink.write(edge.all());

    assertThat(reasons)
        .singleElement()
        .asString()
        .contains("Alias 0 of g/n/d", "no DBIRTH", "spread over partitions", "retention");
    assertThat(replay(data)).isEqualTo(reasons);
  }

  @Test
  void aBadBirthEndsTheOneBeforeIt() {
    edge.birth("NBIRTH/n", "a");
    edge.add("NBIRTH/n", new byte[] {0x12, 0x7F});
    SinkRecord data = edge.data("NDATA/n");

    List<String> reasons = sink.write(edge.all());

    assertThat(reasons).hasSize(2).last().asString().contains("offset 1 was a bad message");
    assertThat(replay(data)).containsExactly(reasons.get(1));
    assertThat(sink.project.count("timeseries")).isZero();
  }

  @Test
  void aBirthWithOneBadValueStillDefinesItsMetrics() {
    edge.send("NBIRTH/n", metric("a", DOUBLE).setAlias(0).setFlag(true));
    SinkRecord data = edge.data("NDATA/n");

    assertThat(sink.write(edge.all())).hasSize(1);
    assertThat(replay(data)).isEmpty();
  }

  @Test
  void anAliasThatIsSharedUndefinedOrOfAnotherTypeIsNeverGuessed() {
    edge.send(
        "NBIRTH/n",
        metric("a", DOUBLE).setAlias(0),
        metric("b", DOUBLE).setAlias(0),
        metric("c", DOUBLE).setAlias(1));
    edge.data("NDATA/n");
    edge.send("NDATA/n", alias(2).setFloat64(1));
    edge.send("NDATA/n", alias(1).setDatatype(9).setFloat32(1));
    edge.send("NDATA/n", named("d").setFloat64(1));

    assertThat(sink.write(edge.all()))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("several metrics"),
            reason -> assertThat(reason).contains("Alias 2", "does not define it"),
            reason -> assertThat(reason).contains("comes as Float"),
            reason -> assertThat(reason).contains("datatype of metric \"d\""));
    assertThat(sink.project.count("timeseries")).isZero();
  }

  @Test
  void aPartitionThatReturnsIsReadByTheBirthsThatAnotherTaskStored() {
    SinkHarness one = sink.start();
    one.put(List.of(edge.birth("NBIRTH/n", "a"))).drain().revoke(PARTITION);
    sink.start().put(List.of(edge.birth("NBIRTH/n", "b"))).drain().revoke(PARTITION);

    assertThat(one.put(List.of(edge.data("NDATA/n"))).drain().deadLetters()).isEmpty();

    assertThat(sink.project.datapoints("g/n/b")).containsExactly(point(2, 2.0));
  }

  @Test
  void aTopicThatIsCreatedAnewIsNeverReadByTheOldOnesBirths() {
    edge.birth("NBIRTH/x", "old");
    edge.data("NDATA/x");
    edge.birth("NBIRTH/n", "old");
    edge.birth("NBIRTH/y", "old");
    sink.write(edge.all());
    EdgeMessages anew = new EdgeMessages("plant", 0, T + 5000);
    anew.birth("NBIRTH/n", "new");
    anew.data("NDATA/x");

    assertThat(sink.write(anew.all())).singleElement().asString().contains("g/x", "no NBIRTH");
    assertThat(sink.warnings()).anyMatch(warning -> warning.contains("created anew"));

    anew.send("NCMD/n");
    anew.send("NCMD/n");
    assertThat(replay(anew.data("NDATA/n"), anew.data("NDATA/y"))).hasSize(1);
    assertThat(sink.project.datapoints("again/n/new")).containsExactly(point(4, 4.0));
    assertThat(rows()).hasSize(1);
  }

  @Test
  void aNewTopicThatIsFirstReadPastItsStartIsKnownByItsTimestamps() {
    edge.birth("NBIRTH/n", "old");
    edge.data("NDATA/n");
    edge.birth("NBIRTH/n", "older");
    sink.write(edge.all());
    EdgeMessages anew = new EdgeMessages("plant", 0, T + 3_600_000);
    anew.birth("NBIRTH/n", "new");

    assertThat(replay(anew.data("NDATA/n"))).singleElement().asString().contains("no NBIRTH");
  }

  @Test
  void anEdgeNodeThatKeepsReconnectingDoesNotGrowTheTable() {
    sink.set("cdf.sparkplug.on.death=mark");
    for (int session = 0; session < 40; session++) {
      edge.send("NBIRTH/n", metric("bdSeq", 4).setInt64(session));
      edge.birth("DBIRTH/n/d", "a");
      edge.birth("DBIRTH/n/d", "a");
      edge.data("DDATA/n/d");
      edge.send("NDEATH/n", metric("bdSeq", 4).setInt64(session));
      assertThat(sink.write(edge.from(session * 5))).isEmpty();
    }
    assertThat(rows()).hasSize(4);

    assertThat(replay(edge.log.get(103), edge.log.get(104))).isEmpty();
    assertThat(sink.project.datapoints("again/n/d/a"))
        .containsExactly(point(103, 103.0), point(104, null, BAD));
  }

  @Test
  void aReplayFromAnyOffsetGivesEveryValueToTheSeriesOfTheFirstReading() {
    Random random = new Random(17);
    List<Datapoint> ofA = new ArrayList<>();
    List<Datapoint> ofB = new ArrayList<>();
    for (boolean swapped = false; edge.log.size() < 150; swapped ^= random.nextInt(4) == 0) {
      edge.birth("NBIRTH/n");
      if (random.nextInt(6) > 0) {
        edge.birth("DBIRTH/n/d", swapped ? "b" : "a");
        (swapped ? ofB : ofA).add(point(edge.log.size(), (double) edge.log.size()));
      }
      edge.data("DDATA/n/d");
    }
    sink.write(edge.all());
    assertThat(rows().size()).isLessThan(80);

    for (int offset = 149; offset >= 0; offset -= 1 + random.nextInt(8)) {
      long from = T + offset;
      sink.set("cdf.external.id=" + offset + "${item.metric}").write(edge.from(offset));
      for (Map.Entry<String, List<Datapoint>> series : Map.of("a", ofA, "b", ofB).entrySet()) {
        List<Datapoint> expected =
            series.getValue().stream().filter(point -> point.timestamp() >= from).toList();
        if (!expected.isEmpty()) {
          assertThat(sink.project.datapoints(offset + series.getKey())).isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void routesKeepTheirBirthsApartAlsoWhenTheyShareATopicAndATable() {
    sink.set("cdf.input.format=", "cdf.routes=key,header,other");
    route("key", "plant", "${key}");
    route("header", "plant", "${header.mqtt}");
    route("other", "other", "${key}");
    EdgeMessages other = new EdgeMessages("other", 0, T);
    List.of("a", "a", "a", "b").forEach(name -> edge.birth("NBIRTH/n", name));
    SinkRecord data = edge.data("NDATA/n");
    edge.log.forEach(
        record ->
            record.headers().addString("mqtt", record.key().toString().replace("/g/", "/h/")));

    assertThat(sink.write(edge.log.subList(0, 4).toArray(SinkRecord[]::new))).isEmpty();
    assertThat(sink.write(other.birth("NBIRTH/n", "c"))).isEmpty();
    assertThat(sink.set().write(data, other.data("NDATA/n"))).isEmpty();
    assertThat(sink.set().write(edge.from(2))).isEmpty();

    assertThat(sink.project.datapoints("g/n/b")).containsExactly(point(4, 4.0));
    assertThat(sink.project.datapoints("h/n/b")).containsExactly(point(4, 4.0));
    assertThat(sink.project.datapoints("g/n/c")).containsExactly(point(1, 1.0));
    assertThat(sink.warnings()).isEmpty();
  }

  private void route(String name, String topics, String mqttTopic) {
    String prefix = "cdf.routes." + name;
    sink.set(
        prefix + ".topics=" + topics,
        prefix + ".input.format=sparkplug",
        prefix + ".sparkplug.topic=" + mqttTopic);
  }

  @Test
  void aStormOfBirthsIsStoredAndLoadedInFewRequests() {
    List<EdgeMessages> partitions =
        IntStream.range(0, 4).mapToObj(number -> new EdgeMessages("plant", number, T)).toList();
    List<SinkRecord> births = new ArrayList<>();
    List<SinkRecord> data = new ArrayList<>();
    IntStream.range(0, 1000)
        .forEach(n -> births.add(partitions.get(n % 4).birth("NBIRTH/" + n, "a")));
    IntStream.range(0, 1000).forEach(n -> data.add(partitions.get(n % 4).data("NDATA/" + n)));
    List<?> requests = sink.project.recordRequests(ROWS);
    List<?> singleReads = sink.project.recordRequests(ROWS + "/*");

    sink.write(births.toArray(SinkRecord[]::new));
    assertThat(requests.size()).isLessThan(8);
    int before = requests.size();

    assertThat(replay(data.toArray(SinkRecord[]::new))).isEmpty();
    assertThat(requests.size() - before).isEqualTo(2);
    assertThat(singleReads).isEmpty();
  }

  @Test
  void metricsThatMemoryHasNoRoomForAreReadFromRawAgain() {
    try (TaskRuntime runtime = new TaskRuntime(new DatapointsSink(), sink.config)) {
      BirthTable table = new BirthTable(runtime.client(), "db", "a/name/" + "x".repeat(70));
      MetricTables tables = new MetricTables(table, 1);
      List<Birth> births = new ArrayList<>();
      for (String name : List.of("a", "b")) {
        JsonNode metrics = MetricTable.define(payload(metric(name, DOUBLE)).build());
        SinkRecord record = edge.send("NBIRTH/" + name);
        Birth birth = Birth.of(record, MqttTopic.parse((String) record.key()), 0, metrics);
        births.add(birth);
        table.add(birth, metrics);
        tables.add(birth, metrics);
      }

      assertThat(tables.of(births.get(0)).named("a")).isNotNull();
      table.remove(births.get(1));
      assertThat(tables.of(births.get(1))).isNull();
    }
  }

  @Test
  void aRowOfAnotherVersionFailsTheTask() {
    sink.post(
        "/raw/dbs/kafka-connect/tables/" + sink.project.name() + "/rows?ensureParent=true",
        "{'key':'k','columns':{'version':2}}");
    edge.birth("NBIRTH/n", "a");

    assertThat(sink.task().failureAfter(() -> sink.write(edge.all())))
        .hasMessageContaining("its version is not 1");
  }

  /** Reads the messages in a new task, into series whose names begin with {@code again}. */
  private List<String> replay(SinkRecord... records) {
    return sink.set("cdf.jq=.externalId |= \"again\" + .[1:]").write(records);
  }

  private Map<String, JsonNode> rows() {
    return sink.project.rows("kafka-connect", sink.project.name());
  }
}
