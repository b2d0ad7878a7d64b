package io.cdfconnect.it.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Takes every connector through creating, changing and deleting, and past the usual errors. */
final class Tour {
  private static final String PUMP = "{'instanceType':'node','space':'plant','externalId':'p1'";
  private static final String ALARM = "{'space':'plant','externalId':'a1'";

  /** One more than a subscription can be created with. */
  private static final List<String> SERIES =
      IntStream.range(0, 101).mapToObj(i -> "s" + i).toList();

  private static final int PAGES = 3;
  private static final long PAGE = 1000;
  private static final long RAW_PAGE = 10_000;

  private final Stack stack;
  private final EmulatedProject origin;
  private final EmulatedProject target;

  Tour(Stack stack) {
    this.stack = stack;
    origin = stack.cdf();
    target = stack.sandbox().emulator().newProject();
  }

  void run() {
    define(origin);
    define(target);
    create();
    fillPages();
    target.faults().add(Fault.partial(503).times(1));
    Mirror mirror = new Mirror(stack, target);
    mirror.start(
        Map.of(
            "cdf.time.series", String.join(",", SERIES),
            "cdf.time.series.instances", "plant:flow",
            "cdf.backfill.from", "1970-01-01T00:00:00Z",
            "cdf.extraction.pipeline", "mirror"));
    awaitTarget(
        Map.of(
            "datapoints",
            3L,
            "records",
            1L,
            "events",
            PAGES * PAGE + 1,
            "rows",
            PAGES * RAW_PAGE + 1));
    stack.await().until(() -> target.instances("plant:Pump/v1").size() == 1);

    changeAndDelete();
    awaitTarget(Map.of("datapoints", 5L, "records", 0L));
    stack.await().until(() -> target.events().stream().anyMatch(event -> event.has("description")));
    stack.await().until(() -> target.instances("plant:Pump/v1").isEmpty());
    stack.kafka().produce(mirror.topic("Events"), "e1", null);
    stack.kafka().produce(mirror.topic("Raw"), "r1", null);
    awaitTarget(Map.of("events", PAGES * PAGE, "rows", PAGES * RAW_PAGE));

    ConnectorConfig archive =
        stack
            .sink("Records", stack.topic("archive", 1))
            .named(stack.name("archive"))
            .with("cdf.stream", "archive")
            .with("cdf.containers", "plant:Alarm")
            .with("cdf.space", "plant");
    stack.start(archive);
    stack.kafka().produce(stack.name("archive"), List.of("{\"text\":\"kept\"}"));
    stack.awaitCommitted(archive);

    target.login().denyInspection();
    assertThat(stack.connect().validate(mirror.sink("Datapoints"))).isEmpty();
  }

  private static void define(EmulatedProject project) {
    new ModelBuilder(project, "plant")
            .container(
                "Pump",
                "node",
                "name text!",
                "tags text[]",
                "serviced timestamp",
                "site direct",
                "state enum(on,off)",
                "spec json",
                "built date",
                "power float32",
                "spare boolean",
                "manual file")
            .view("Pump", "v1", "Pump")
            .container("Alarm", "record", "text text", "level int64")
            .stream("alarms", "BasicLiveData")
            .stream("archive", "BasicArchive");
    post(project, "/assets", "{'externalId':'site','name':'Site','metadata':{'k':'v'}}");
    JsonNode dataSet = post(project, "/datasets", "{'externalId':'plant'}").findPath("id");
    post(
        project,
        "/extpipes",
        "{'externalId':'mirror','name':'Mirror','dataSetId':" + dataSet + "}");
  }

  private void create() {
    post(
        origin,
        "/timeseries",
        SERIES.stream()
            .map(id -> "{'externalId':'" + id + "','isString':" + id.equals("s1") + "}")
            .collect(Collectors.joining(",")));
    // The source looks a deleted instance up only if it has sent something as new as the delete.
    origin.clock().advance(Duration.ofHours(1));
    post(
        origin,
        "/models/instances",
        PUMP
            + ",'sources':[{'source':{'type':'view','space':'plant','externalId':'Pump','version':'v1'},"
            + "'properties':{'name':'P1','tags':['a'],'state':'on','spec':{'a':[1]},'built':'2020-02-29','power':1.5,'spare':true,'manual':'f','serviced':'2026-01-01T00:00:00.17Z','site':{'space':'plant','externalId':'flow'}}}]},"
            + "{'instanceType':'node','space':'plant','externalId':'flow','sources':[{'source':{'type':'view','space':'cdf_cdm',"
            + "'externalId':'CogniteTimeSeries','version':'v1'},'properties':{'type':'numeric'}}]}");
    origin.clock().advance(Duration.ofHours(-1));
    writePoints(1000);
    post(
        origin,
        "/streams/alarms/records",
        ALARM
            + ",'sources':[{'source':{'type':'container','space':'plant','externalId':'Alarm'},'properties':{'text':'high','level':2}}]}");
    JsonNode asset = post(origin, "/assets/byids", "{'externalId':'site'}").findPath("id");
    JsonNode dataSet = post(origin, "/datasets/byids", "{'externalId':'plant'}").findPath("id");
    post(
        origin,
        "/events",
        "{'externalId':'e1','startTime':1,'metadata':{'k':'v'},'assetIds':["
            + asset
            + "],'dataSetId':"
            + dataSet
            + "}");
    post(
        origin,
        "/raw/dbs/plant/tables/samples/rows?ensureParent=true",
        "{'key':'r1','columns':{'ph':7.1}}");
    post(origin, "/sequences", "{'externalId':'q','columns':[{'externalId':'depth'}]}");
    origin.post("/files", "{\"externalId\":\"f\",\"name\":\"manual.pdf\"}");
  }

  /** Sources count a list, and split it, only when it has gone on for more than a full page. */
  private void fillPages() {
    origin.clock().freeze();
    for (int page = 0; page < PAGES; page++) {
      post(origin, "/events", repeat(PAGE, "{}"));
      post(origin, "/timeseries", repeat(PAGE, "{}"));
      post(origin, "/assets", repeat(PAGE, "{'name':'a'}"));
      post(origin, "/sequences", repeat(PAGE, "{'columns':[{'externalId':'c'}]}"));
      post(
          origin,
          "/raw/dbs/plant/tables/samples/rows",
          repeat(RAW_PAGE, "{'key':'" + page + "-#','columns':{'n':#}}"));
    }
    for (int i = 0; i < PAGES * PAGE; i++) {
      origin.post("/files", "{\"name\":\"f\"}");
    }
    origin.clock().resume();
  }

  private static String repeat(long count, String item) {
    return LongStream.range(0, count)
        .mapToObj(i -> item.replace("#", "" + i))
        .collect(Collectors.joining(","));
  }

  private void changeAndDelete() {
    writePoints(2000);
    post(
        origin,
        "/timeseries/data/delete",
        "{'externalId':'s0','inclusiveBegin':0,'exclusiveEnd':1500}");
    post(origin, "/models/instances/delete", PUMP + "}");
    post(origin, "/streams/alarms/records/delete", ALARM + "}");
    post(
        origin, "/events/update", "{'externalId':'e1','update':{'description':{'set':'changed'}}}");
  }

  private void writePoints(long time) {
    String at = "'datapoints':[{'timestamp':" + time;
    post(
        origin,
        "/timeseries/data",
        "{'externalId':'s0',"
            + at
            + ",'value':'NaN','status':{'symbol':'Bad'}}]},"
            + "{'externalId':'s1',"
            + at
            + ",'value':'open'}]},"
            + "{'instanceId':{'space':'plant','externalId':'flow'},"
            + at
            + ",'value':1.5}]}");
  }

  private void awaitTarget(Map<String, Long> counts) {
    counts.forEach(
        (kind, count) -> stack.await().alias(kind).until(() -> target.count(kind), count::equals));
  }

  private static JsonNode post(EmulatedProject project, String path, String items) {
    return project.post(path, ("{'items':[" + items + "]}").replace('\'', '"'));
  }
}
