package io.cdfconnect.source.instances;

import static io.cdfconnect.source.properties.ModelSource.ids;
import static io.cdfconnect.source.properties.ModelSource.json;
import static io.cdfconnect.source.properties.ModelSource.quoted;
import static io.cdfconnect.source.properties.ModelSource.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.source.CdfInstancesSourceConnector;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.properties.ModelSource;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstancesSourceTest {
  private static final String SYNC = "/models/instances/sync";
  private static final String FAST = "{'range':{'property':['plant','Pump/v1','flow'],'gte':10}}";

  @RegisterExtension
  final ModelSource cdf =
      new ModelSource(CdfInstancesSourceConnector::new, Map.of("cdf.views", "plant:Pump/v1"));

  private final SourceDriver source = cdf.driver;

  @BeforeEach
  void model() {
    addProperties("flow int32");
  }

  @Test
  void aNodeIsAStructTypedFromTheView() {
    addProperties(
        "on boolean",
        "big int64",
        "f float32",
        "d float64[]",
        "at timestamp",
        "day date",
        "doc json",
        "state enum(on)",
        "site direct",
        "series timeseries",
        "unset text");
    write(
        "a/b?#%\\n${x}",
        """
        {'flow':1,'on':true,'big':9007199254740993,'f':0.1,'d':[1.5],'day':'2026-03-04',
         'at':'1969-12-31T23:59:59.5Z','doc':{'n':1.10},'state':'on','series':'s',
         'site':{'space':'other','externalId':'s'}}""");

    SourceRecord record = source.start().awaitRecords(1).get(0);

    assertThat(ids(List.of(record))).containsExactly("a/b?#%\n${x}");
    assertThat(record.keySchema().fields())
        .extracting(Field::name)
        .containsExactly("instanceType", "space", "externalId");
    assertThat(value(record).get("version").asInt()).isEqualTo(1);
    assertThat(value(record).get("properties"))
        .isEqualTo(
            json(
                """
                {'flow':1,'on':true,'big':9007199254740993,'f':0.1,'d':[1.5],'day':'2026-03-04',
                 'at':-500,'doc':'{\\'n\\':1.10}','state':'on','series':'s','unset':null,
                 'site':{'space':'other','externalId':'s'}}"""));
    assertThat(record.headers().lastWithName("cdf.resource").value()).isEqualTo("plant:Pump/v1");
  }

  @Test
  void anAddedPropertyArrivesWithoutARestartAndRenamesNoOther() {
    addProperties("1st int32!", "flow-rate int32");
    write("a", "{'1st':1,'flow-rate':2}");
    Schema before = properties(source.start().awaitRecords(1).get(0));

    addProperties("flow_rate int32");
    write("a", "{'flow_rate':3}");
    SourceRecord after = source.awaitRecords(2).get(1);

    assertThat(value(after).get("properties"))
        .isEqualTo(json("{'_1st':1,'flow':null,'_flow_2Drate':2,'flow_rate':3}"));
    assertThat(properties(after).name()).isEqualTo(before.name());
    assertThat(properties(after).fields()).containsAll(before.fields());
    assertThat(properties(after).fields())
        .allMatch(field -> field.schema().isOptional() && field.schema().defaultValue() == null);
  }

  @Test
  void aValueThatNoDefinitionExplainsIsCarriedAsJsonText() {
    String stale = cdf.project.get("/models/views?space=plant").toString();
    cdf.project.faults().add(Fault.status(200).body(stale).on("/models/views/byids"));
    addProperties("tags text[]");
    write("a", "{'flow':1,'tags':['x']}");

    assertThat(value(source.start().awaitRecords(1).get(0)).get("properties"))
        .isEqualTo(json("{'flow':1,'tags':'[\\'x\\']'}"));
  }

  @Test
  void edgesHaveTheirTypeAndEnds() {
    write("n", "{'flow':1}");
    write("t", "{'flow':1}");
    String node = "{'space':'plant','externalId':'n'}";
    String type = "{'space':'plant','externalId':'t'}";
    cdf.post(
        "/models/instances",
        item("plant", "e", "{'flow':2}")
            .replace(
                "'node'", "'edge','type':%s,'startNode':%s,'endNode':%<s".formatted(type, node)));

    SourceRecord edge = source.set("cdf.instance.type", "edge").start().awaitRecords(1).get(0);
    delete("plant", "n");

    assertThat(value(edge).get("type")).isEqualTo(json(type));
    assertThat(List.of("startNode", "endNode"))
        .allMatch(field -> value(edge).get(field).equals(json(node)));
    assertThat(cdf.idsThrough("-e")).containsExactly("e", "-e");
  }

  @Test
  void aDeleteListedAfterItsRecreateComesBeforeIt() {
    write("a", "{'flow':1}");
    delete("plant", "a");
    write("a", "{'flow':2}");
    cdf.post(
        "/models/instances", item("other", "b", "{'flow':1}"), item("plant", "b", "{'flow':1}"));
    delete("other", "b");

    source.start();

    assertThat(cdf.idsThrough("-b")).containsExactly("-a", "a", "b", "-b");
  }

  @Test
  void aDeleteThatComesAPageAfterItsRecreateIsLeftOutEvenAfterARestart() {
    write("a", "{'flow':1}");
    source.start().awaitRecords(1);
    String cursor = (String) source.stop().offsets().values().iterator().next().get("cursor");
    String lateDelete =
        """
        {'nextCursor':{'changes':'%s'},'items':{'changes':[{'instanceType':'node','space':'plant',
         'externalId':'a','version':1,'createdTime':1,'lastUpdatedTime':1,'deletedTime':2}]}}""";
    cdf.project
        .faults()
        .add(Fault.status(200).body(quoted(lateDelete.formatted(cursor))).on(SYNC).times(1));
    write("b", "{'flow':1}");

    source.start();

    assertThat(cdf.idsThrough("b")).containsExactly("a", "b");
    assertThat(cdf.project.stats("/models/instances/byids").calls()).isEqualTo(1);
  }

  @Test
  void aFilterAndSpacesNarrowTheChangesButCannotHideADelete() {
    source.set("cdf.filter", quoted(FAST)).set("cdf.spaces", "plant");
    List<Request> requests = cdf.project.recordRequests(SYNC);
    write("slow", "{'flow':1}");
    cdf.post("/models/instances", item("other", "elsewhere", "{'flow':10}"));
    write("fast", "{'flow':10}");
    source.start().awaitRecords(1);

    delete("other", "elsewhere");
    delete("plant", "fast");

    assertThat(cdf.idsThrough("-fast")).containsExactly("fast", "-fast");
    assertThat(requests.get(0).json().findValue("or"))
        .isEqualTo(json("[%s,{'exists':{'property':['node','deletedTime']}}]".formatted(FAST)));
  }

  @Test
  void aCrashInMidPageRereadsThePageAndSeesWhatWasDeletedMeanwhile() {
    writeMany(100);
    source.runAndCrashAt(40);
    delete("plant", "n0");

    source.clear().start();

    assertThat(cdf.idsThrough("-n0")).hasSize(100).contains("n1", "n99");
  }

  @Test
  void aPageSizeThatTimedOutIsSeldomTriedAgain() {
    writeMany(1000);
    Faults.Active timeouts = cdf.project.faults().add(Fault.timeoutAbove(50).on(SYNC));

    assertThat(ids(source.start().awaitRecords(1000))).doesNotHaveDuplicates();
    source.stop();

    assertThat(timeouts.hits()).isLessThan(cdf.project.stats(SYNC).calls() / 10);
  }

  @Test
  void aFirstSyncThatTimesOutInOnePhaseGoesOverToTwo() {
    cdf.project.behaviour().onePhaseTimesOut(true);
    write("old", "{'flow':1}");
    source.set("cdf.retry.timeout.ms", "3000").start().awaitRecords(1);
    delete("plant", "old");

    assertThat(cdf.idsThrough("-old")).containsExactly("old", "-old");
    assertThat(source.offsets().values()).allMatch(at -> at.get("mode").equals("twoPhase"));
  }

  @Test
  void aFilterThatTwoPhasesCannotServeStaysInOnePhase() {
    write("a", "{'flow':10}");
    cdf.project.faults().add(Fault.status(408).on(SYNC).times(3));
    source.set("cdf.filter", quoted("{'or':[%s,%<s]}".formatted(FAST))).start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  @ParameterizedTest
  @CsvSource({"cdf.sync.mode, twoPhase", "cdf.spaces, plant"})
  void aChosenModeIsKeptAndEachCureThatItsTimeoutNamesWorks(String key, String cure) {
    cdf.project.behaviour().onePhaseTimesOut(true);
    write("a", "{'flow':1}");
    source.set("cdf.sync.mode", "onePhase").set("cdf.retry.timeout.ms", "300");
    RuntimeException failure = source.start().awaitFailure();

    source.set(key, cure).start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
    assertThat(source.metric("gaps")).isZero();
    assertThat(failure).hasMessageContaining(key);
  }

  @Test
  void noBackfillDoesNotMoveAStartThatIsPinned() {
    write("a", "{'flow':1}");
    try (var unused = cdf.project.faults().add(Fault.status(503).on(SYNC))) {
      source.start().awaitHeartbeats(1).stop();
    }

    source.set("cdf.sync.mode", "noBackfill").start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  @Test
  void aBackfillSendsThePlainFilterAndLaterDeletesStillArrive() {
    write("slow", "{'flow':1}");
    write("fast", "{'flow':10}");
    source.set("cdf.sync.mode", "twoPhase").set("cdf.filter", quoted(FAST));
    source.start().awaitRecords(1);
    delete("plant", "fast");

    assertThat(cdf.idsThrough("-fast")).containsExactly("fast", "-fast");
  }

  @Test
  void anIdleViewIsAskedLessAndLessOften() {
    List<Request> requests = cdf.project.recordRequests(SYNC);
    long before = System.nanoTime();

    source.start();
    await().atMost(Duration.ofMinutes(1)).until(() -> requests.size() > 40);

    // 40 rests of the poll interval would be 0.8 s.
    assertThat(Duration.ofNanos(System.nanoTime() - before)).isGreaterThan(Duration.ofSeconds(3));
  }

  @Test
  void pagesOfLargeInstancesAreSizedByTheirBytes() {
    addProperties("note text");
    for (int i = 0; i < 400; i++) {
      write("n" + i, "{'note':'" + "x".repeat(40_000) + "'}");
    }

    assertThat(ids(source.start().awaitRecords(400))).doesNotHaveDuplicates();
    assertThat(cdf.project.stats(SYNC).maxItems()).isLessThan(150);
  }

  @Test
  void aPageThatOutlastsTheRequestTimeoutIsAskedForInHalves() {
    write("a", "{'flow':1}");
    cdf.project
        .faults()
        .add(Fault.hang().on(SYNC).when(request -> request.json().findValue("limit").asInt() > 50));
    source.set("cdf.request.timeout.ms", "2000").set("cdf.retry.timeout.ms", "20000").start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  /** Protobuf converters number fields by their place, so docs/avro.md relies on this order. */
  @Test
  void propertiesAreInTheOrderOfTheirIdentifiers() {
    addProperties("zzz int32", "aaa int32", "Zone int32");
    write("a", "{'flow':1}");

    assertThat(properties(source.start().awaitRecords(1).get(0)).fields())
        .extracting(Field::name)
        .containsExactly("Zone", "aaa", "flow", "zzz");
  }

  @ParameterizedTest
  @CsvSource({
    "value.converter, org.apache.kafka.connect.converters.ByteArrayConverter",
    "key.converter, ByteArrayConverter",
    "value.converter, Double",
    "key.converter, org.apache.kafka.connect.converters.LongConverter"
  })
  void aConverterThatCannotTakeTheRecordsIsRefusedUnlessATransformMayChangeThem(
      String key, String converter) {
    assertThat(source.set(key, converter).validate()).containsOnlyKeys(key);
    assertThat(source.validate().get(key)).contains(converter, "JsonConverter");
    assertThat(source.set("transforms", "extract").validate()).isEmpty();
  }

  @Test
  void theEndOfATwoPhaseBackfillIsNotTakenForBeingCaughtUp() {
    source.set("cdf.sync.mode", "twoPhase").set("cdf.poll.interval.ms", "3600000");
    write("old", "{'flow':1}");
    cdf.project
        .faults()
        .add(Fault.status(503).on(SYNC).whenBodyContains("cursors").times(1).when(this::writeNew));

    source.start();

    assertThat(cdf.idsThrough("new")).containsExactly("old", "new");
  }

  @Test
  void latestIsPinnedAcrossARestartBeforeAnyData() {
    write("before", "{'flow':1}");
    source.set("cdf.start", "latest").start().awaitHeartbeats(1).stop();
    write("between", "{'flow':1}");

    source.start();

    assertThat(cdf.idsThrough("between")).containsExactly("between");
  }

  @Test
  void viewsAreSharedOutAndKeepTheirOffsetsWhenTheTasksChange() {
    cdf.model.view("Twin", "v1", "Pump");
    source.set("cdf.views", "plant:Pump/v1,plant:Twin/v1").set("kafka.topic", "cdf.${view}");
    write("a", "{'flow':1}");
    assertThat(source.set("tasks.max", "3").start().awaitRecords(2))
        .extracting(SourceRecord::topic)
        .containsExactlyInAnyOrder("cdf.Pump", "cdf.Twin");
    assertThat(source.taskCount()).isEqualTo(2);

    source.stop().clear().set("tasks.max", "1");
    write("b", "{'flow':1}");

    assertThat(ids(source.start().awaitRecords(2))).containsExactly("b", "b");
  }

  @Test
  void anExpiredCursorIsAGapAndContinueKeepsWhatCdfStillHas() {
    source.start().awaitOffset(offset -> offset.containsKey("cursor")).stop();
    write("during", "{'flow':1}");
    cdf.project.clock().advance(Duration.ofDays(4));

    assertThat(source.start().awaitFailure()).hasMessageContainingAll("Gap", "Cursor has expired");
    source.set("cdf.on.gap", "continue").start();

    assertThat(cdf.idsThrough("during")).containsExactly("during");
    source.awaitOffset(offset -> !offset.containsKey("acceptExpired"));
  }

  @Test
  void anInvalidCursorIsAGapAndResyncReadsWhatLatestLeftOut() {
    write("before", "{'flow':1}");
    source.set("cdf.sync.mode", "noBackfill").start().awaitHeartbeats(1).stop();
    source.offsets().values().forEach(offset -> offset.put("cursor", "nonsense"));

    assertThat(source.start().awaitFailure()).hasMessageContaining("CDF refused the cursor");
    source.set("cdf.on.gap", "resync").start();

    assertThat(cdf.idsThrough("before")).containsExactly("before");
  }

  @Test
  void anotherVersionOrOtherSpacesAreAGap() {
    cdf.model.view("Pump", "v2", "Pump");
    source.start().awaitOffset(offset -> offset.containsKey("cursor")).stop();

    assertThat(source.set("cdf.views", "plant:Pump/v2").start().awaitFailure())
        .hasMessageContaining("has changed");
    source.set("cdf.views", "plant:Pump/v1").set("cdf.spaces", "plant");
    assertThat(source.start().awaitFailure()).hasMessageContaining("has changed");
  }

  @Test
  void aViewThatHasGoneFailsTheTask() {
    source.start().awaitHeartbeats(2);

    cdf.post("/models/views/delete", "{'space':'plant','externalId':'Pump','version':'v1'}");

    assertThat(source.awaitFailure()).hasMessageContaining("view plant:Pump/v1 does not exist");
  }

  @Test
  void validationShowsEachMistakeOnItsKey() {
    cdf.model.container("Pipe", "edge", "length int32").view("Pipe", "v1", "Pipe");
    String view = "plant:Pump/v1";
    assertThat(source.set("cdf.filter", quoted(FAST)).validate()).isEmpty();

    cdf.assertRefused("cdf.filter", FAST.replace("flow", "flw"), "cdf.filter", "flw", null);
    cdf.assertRefused("cdf.views", "plant:Pump/v9", "cdf.views", "does not exist", view);
    cdf.assertRefused("cdf.views", "plant:Pipe/v1", "cdf.instance.type", "is for edges", view);
    cdf.assertRefused("cdf.views", view + ",plant:Pipe/v1", "kafka.topic", "${view}", view);
    cdf.assertRefused("cdf.spaces", "nowhere", "cdf.spaces", "does not exist", null);
    cdf.assertRefused("cdf.start", "2d-ago", "cdf.start", "earliest or latest", null);
  }

  private boolean writeNew(Request unused) {
    write("new", "{'flow':1}");
    return true;
  }

  private void addProperties(String... properties) {
    cdf.model.container("Pump", "all", properties).view("Pump", "v1", "Pump");
  }

  private void write(String id, String properties) {
    cdf.post("/models/instances", item("plant", id, properties));
  }

  private void writeMany(int count) {
    cdf.post(
        "/models/instances",
        IntStream.range(0, count)
            .mapToObj(i -> item("plant", "n" + i, "{'flow':1}"))
            .toArray(String[]::new));
  }

  private void delete(String space, String id) {
    cdf.post(
        "/models/instances/delete",
        "{'instanceType':'node','space':'%s','externalId':'%s'}".formatted(space, id));
  }

  private static String item(String space, String id, String properties) {
    return """
        {'instanceType':'node','space':'%s','externalId':'%s','sources':[{'properties':%s,
         'source':{'type':'container','space':'plant','externalId':'Pump'}}]}"""
        .formatted(space, id, properties);
  }

  private static Schema properties(SourceRecord record) {
    return record.valueSchema().field("properties").schema();
  }
}
