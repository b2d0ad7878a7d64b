package io.cdfconnect.it.avro;

import static java.util.stream.Collectors.toMap;
import static org.apache.avro.SchemaCompatibility.checkReaderWriterCompatibility;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each source's Avro is copied by the matching sink into a second project, which must be equal. */
class AvroIT {
  private static final String SPACE = "north-plant";
  private static final String VIEW = SPACE + ":Pump/1.0-beta";
  private static final String[] PROPERTIES = {
    "flow-rate float64", "flow_rate float32", "1st text", "starts int32", "serial int64",
    "running boolean", "checked timestamp", "installed date", "spec json", "station direct",
    "state enum(on,off)", "tags text[]", "stops timestamp[]", "feeds direct[]", "unset text"
  };
  private static final String VALUES =
      """
      {"flow-rate":1.1,"flow_rate":2.5,"1st":"Blåbær ✓","starts":7,"serial":9007199254740993,
       "running":false,"checked":"1969-07-20T20:17:40.123Z","installed":"2019-05-14",
       "spec":{"seal":{"mm":[35,40]}},"station":{"space":"north-plant","externalId":"station"},
       "state":"off","tags":["a",""],"stops":["2026-01-01T00:00:00.000Z"],
       "feeds":[{"space":"north-plant","externalId":"station"}]}""";
  private static final String ADDED = "2nd-stage";

  @RegisterExtension final Stack stack = new Stack();

  private Avro avro;
  private EmulatedProject original;
  private EmulatedProject copy;

  @BeforeEach
  void start() throws IOException {
    avro = new Avro(stack);
    original = stack.cdf();
    copy = stack.sandbox().emulator().newProject();
  }

  @Test
  void datapointsKeepValuesStatusesAndDeletesInBothFormats() {
    for (String format : List.of("point", "batch")) {
      String numbers = "pump-" + format + ".flow";
      String words = "pump-" + format + ".valve";
      original.post(
          "/timeseries",
          items(
              "{'externalId':'%s'},{'externalId':'%s','isString':true}".formatted(numbers, words)));
      ConnectorConfig source =
          stack
              .example("avro/datapoints-source")
              .named(stack.name(format + "-source"))
              .without("cdf.filter")
              .with("kafka.topic", stack.name(format))
              .with("cdf.subscription", format)
              .with("cdf.time.series", numbers + "," + words)
              .with("cdf.message.format", format);
      mirror(source, stack.example("avro/datapoints-sink").named(stack.name(format + "-sink")));
      stack
          .await()
          .until(() -> original.get("/timeseries/subscriptions").toString().contains(format));

      original.post(
          "/timeseries/data",
          items(
              """
              {'externalId':'%s','datapoints':[{'timestamp':-1000,'value':0.1},
                {'timestamp':1,'value':1e100,'status':{'symbol':'Uncertain'}},
                {'timestamp':2,'value':'NaN','status':{'symbol':'Bad'}},
                {'timestamp':3,'status':{'symbol':'Bad'}},{'timestamp':4,'value':4}]},
              {'externalId':'%s','datapoints':[{'timestamp':1,'value':'åpen'}]}"""
                  .formatted(numbers, words)));
      awaitEqual(cdf -> List.of(cdf.datapoints(numbers), cdf.datapoints(words)));
      original.post(
          "/timeseries/data/delete",
          items("{'externalId':'%s','inclusiveBegin':4,'exclusiveEnd':5}".formatted(numbers)));
      awaitEqual(cdf -> cdf.datapoints(numbers));

      assertThat(copy.datapoints(numbers)).hasSize(4);
      assertThat(avro.valueSchemas(stack.name(format))).hasSize(1);
    }
    assertThat(stack.kafka().consume(stack.name("heartbeats"), 2)).map(avro::decode).isNotEmpty();
    assertThat(avro.valueSchemas(stack.name("heartbeats"))).hasSize(1);
  }

  @Test
  void instancesKeepAwkwardNamesAndGainAPropertyCompatibly() {
    define(model -> model.container("Pump", "node", PROPERTIES).view("Pump", "1.0-beta", "Pump"));
    ConnectorConfig source =
        stack.example("avro/instances-source").with("cdf.views", VIEW).with("cdf.spaces", SPACE);
    mirror(
        source, stack.example("avro/instances-sink").with("cdf.view", VIEW).without("cdf.space"));
    Function<EmulatedProject, Object> held = cdf -> propertiesById(cdf.instances(VIEW));

    writeNode("first", VALUES);
    awaitEqual(held);
    define(
        model ->
            model.container("Pump", "node", ADDED + " int32").view("Pump", "1.0-beta", "Pump"));
    writeNode("second", "{'" + ADDED + "':2}");
    awaitEqual(held);
    original.post(
        "/models/instances/delete",
        items("{'instanceType':'node','space':'%s','externalId':'first'}".formatted(SPACE)));
    awaitEqual(held);

    assertThat(copy.instances(VIEW))
        .map(node -> node.at("/properties/" + ADDED).asInt())
        .containsExactly(2);
    assertGrewCompatibly(source.get("kafka.topic"));
  }

  @Test
  void recordsKeepAwkwardNamesAndGainAPropertyCompatibly() {
    define(
        model ->
            model.container("Alarm", "record", PROPERTIES).stream("plant-alarms", "BasicLiveData"));
    ConnectorConfig source =
        stack.example("records-source").with("cdf.containers", SPACE + ":Alarm");
    mirror(
        source,
        stack
            .example("records-sink")
            .with("cdf.containers", SPACE + ":Alarm")
            .without("cdf.space", "cdf.property"));
    Function<EmulatedProject, Object> held = cdf -> propertiesById(cdf.records("plant-alarms"));

    writeRecord("first", VALUES);
    awaitEqual(held);
    define(model -> model.container("Alarm", "record", ADDED + " int32"));
    writeRecord("second", "{'" + ADDED + "':2}");
    awaitEqual(held);
    original.post(
        "/streams/plant-alarms/records/delete",
        items("{'space':'%s','externalId':'first'}".formatted(SPACE)));
    awaitEqual(held);

    assertThat(copy.records("plant-alarms"))
        .map(r -> r.findValue(ADDED).asInt())
        .containsExactly(2);
    assertGrewCompatibly(source.get("kafka.topic"));
  }

  @Test
  void eventsKeepAwkwardMetadataAndTheAssetsThatHaveExternalIds() {
    JsonNode assets = original.post("/assets", items("{'name':'A','externalId':'a'},{'name':'B'}"));
    JsonNode copied = copy.post("/assets", items("{'name':'A','externalId':'a'}"));
    original.post(
        "/events",
        items(
            """
            {'externalId':'full','startTime':0,'endTime':5,'type':'work','description':'Blåbær',
             'metadata':{'1st key':'x','@type':''},'assetIds':%s},{'externalId':'bare'}"""
                .formatted(assets.findValues("id"))));

    mirror(
        stack.example("events-source"),
        stack.example("events-sink").with("cdf.on.missing.asset", "drop"));

    List<String> fields = List.of("startTime", "endTime", "type", "description", "metadata");
    awaitEqual(cdf -> byId(cdf.events(), event -> fields.stream().map(event::path).toList()));
    assertThat(copy.events())
        .flatMap(event -> event.path("assetIds").valueStream().toList())
        .containsExactly(copied.at("/items/0/id"));
  }

  @Test
  void rawRowsKeepEveryDigitAndColumnName() {
    original.post(
        "/raw/dbs/plant/tables/lab-samples/rows?ensureParent=true",
        items(
            "{'key':'k/1','columns':{'p H':7.10,'1st':null,'id':123456789012345678901234567890}}"));

    mirror(stack.example("raw-source"), stack.example("raw-sink"));

    awaitEqual(cdf -> cdf.rows("plant", "lab-samples"));
    assertThat(copy.rows("plant", "lab-samples").get("k/1").path("id"))
        .hasToString("123456789012345678901234567890");
  }

  @Test
  void everyCatalogResourceIsReadableAvro() {
    String common = "'externalId':'x','name':'X','metadata':{'1st key':'v'}";
    original.post("/assets", items("{" + common + "}"));
    original.post("/timeseries", items("{" + common + "}"));
    original.post("/files", json("{" + common + "}"));
    original.post(
        "/sequences",
        items("{" + common + ",'columns':[{'externalId':'c','valueType':'DOUBLE'}]}"));
    List<String> resources = List.of("assets", "timeseries", "files", "sequences");

    stack.start(
        avro.convert(
            stack.example("catalog-source").with("cdf.resources", String.join(",", resources))));

    for (String resource : resources) {
      GenericRecord value =
          avro.decode(stack.kafka().consume(stack.name("cdf.catalog." + resource), 1).get(0));
      assertThat(value.get("externalId")).hasToString("x");
      assertThat(value.get("metadata")).hasToString("{1st key=v}");
    }
  }

  /** With no tolerance, so that a message that the sink cannot take fails the test at once. */
  private void mirror(ConnectorConfig source, ConnectorConfig sink) {
    stack.start(
        avro.convert(sink)
            .without("errors")
            .with(copy.connectorConfig())
            .with("topics", source.get("kafka.topic"))
            .with("cdf.on.delete", "delete"),
        avro.convert(source).with("cdf.poll.interval.ms", 100));
  }

  private void awaitEqual(Function<EmulatedProject, Object> view) {
    stack.await().untilAsserted(() -> assertThat(view.apply(copy)).isEqualTo(view.apply(original)));
  }

  private void assertGrewCompatibly(String topic) {
    List<Schema> versions = avro.valueSchemas(topic);
    assertThat(versions).hasSize(2);
    Schema newer = versions.get(1);
    assertThat(
            checkReaderWriterCompatibility(newer, versions.get(0))
                .getResult()
                .getIncompatibilities())
        .isEmpty();

    if (avro.registry() instanceof ApicurioRegistry real) {
      Schema incompatible =
          SchemaBuilder.record(newer.getFullName()).fields().requiredInt("needed").endRecord();
      assertThat(real.offer(topic + "-value", incompatible).statusCode())
          .as("the answer of the registry's compatibility rule")
          .isEqualTo(409);
    }

    Message old = stack.kafka().consume(topic).get(0);
    GenericRecord properties = (GenericRecord) avro.decode(old, newer).get("properties");
    assertThat(properties.get("_flow_2Drate")).isEqualTo(1.1);
    assertThat(properties.get("flow_rate")).isEqualTo(2.5f);
    assertThat(properties.get("_1st")).hasToString("Blåbær ✓");
    assertThat(properties.get("_2nd_2Dstage")).isNull();
  }

  private void define(Consumer<ModelBuilder> model) {
    // The copy first, so that the sink never meets a property that it cannot write.
    model.accept(new ModelBuilder(copy, SPACE));
    model.accept(new ModelBuilder(original, SPACE));
  }

  private void writeNode(String id, String properties) {
    original.post(
        "/models/instances",
        items(
            """
            {'instanceType':'node','space':'%s','externalId':'%s','sources':[{'properties':%s,
             'source':{'type':'view','space':'%s','externalId':'Pump','version':'1.0-beta'}}]}"""
                .formatted(SPACE, id, properties, SPACE)));
  }

  private void writeRecord(String id, String properties) {
    original.post(
        "/streams/plant-alarms/records",
        items(
            """
            {'space':'%s','externalId':'%s','sources':[{'properties':%s,
             'source':{'type':'container','space':'%s','externalId':'Alarm'}}]}"""
                .formatted(SPACE, id, properties, SPACE)));
  }

  private static Map<String, Object> propertiesById(List<JsonNode> objects) {
    return byId(objects, object -> object.path("properties"));
  }

  private static Map<String, Object> byId(List<JsonNode> objects, Function<JsonNode, Object> view) {
    return objects.stream().collect(toMap(object -> object.path("externalId").asText(), view));
  }

  private static String items(String objects) {
    return json("{'items':[" + objects + "]}");
  }

  private static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }
}
