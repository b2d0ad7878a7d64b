package io.cdfconnect.source.records;

import static io.cdfconnect.source.properties.ModelSource.ids;
import static io.cdfconnect.source.properties.ModelSource.json;
import static io.cdfconnect.source.properties.ModelSource.quoted;
import static io.cdfconnect.source.properties.ModelSource.value;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.source.CdfRecordsSourceConnector;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.properties.ModelSource;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RecordsSourceTest {
  private static final String SYNC = "/streams/*/records/sync";
  private static final String HIGH = "{'range':{'property':['plant','Alarm','level'],'gte':5}}";

  @RegisterExtension
  final ModelSource cdf =
      new ModelSource(
          CdfRecordsSourceConnector::new,
          Map.of("cdf.stream", "live", "cdf.containers", "plant:Alarm"));

  private final SourceDriver source = cdf.driver;

  @BeforeEach
  void model() {
    cdf
        .model
        .container("Alarm", "record", "level int32")
        .container("Note", "record", "level int32")
        .stream("live", "BasicLiveData")
        .stream("archive", "BasicArchive")
        .stream("week", "ImmutableTestStream");
  }

  @Test
  void createsUpdatesAndDeletesArriveInOrder() {
    upsert("a", 1);
    JsonNode created = value(source.start().awaitRecords(1).get(0));
    upsert("a", 2);
    JsonNode updated = value(source.awaitRecords(2).get(1));
    delete("plant", "a");

    assertThat(cdf.idsThrough("-a")).containsExactly("a", "a", "-a");
    assertThat(created.fieldNames())
        .toIterable()
        .containsExactly(
            "space", "externalId", "status", "createdTime", "lastUpdatedTime", "properties");
    assertThat(created.get("status").asText()).isEqualTo("created");
    assertThat(updated.get("status").asText()).isEqualTo("updated");
    assertThat(updated.get("properties")).isEqualTo(json("{'level':2}"));
  }

  @Test
  void withSeveralContainersEachFieldNamesItsOwn() {
    upsert("a", 1);

    source.set("cdf.containers", "plant:Alarm,plant:Note").start();

    assertThat(value(source.awaitRecords(1).get(0)).get("properties"))
        .isEqualTo(json("{'Alarm_level':1,'Note_level':null}"));
  }

  @Test
  void recordsOfOtherContainersAreLeftOut() {
    cdf.post("/streams/live/records", item("plant", "note", 1).replace("Alarm", "Note"));
    upsert("a", 1);

    source.start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  @Test
  void anAddedPropertyArrivesWithoutARestart() {
    source.start().awaitHeartbeats(2);
    cdf.model.container("Alarm", "record", "acked boolean");

    cdf.post(
        "/streams/live/records", item("plant", "a", 1).replace("'level'", "'acked':true,'level'"));

    assertThat(value(source.awaitRecords(1).get(0)).get("properties"))
        .isEqualTo(json("{'acked':true,'level':1}"));
  }

  @Test
  void aFilterOnPropertiesCannotHideADeleteButOneOnTheSpaceStillHolds() {
    String inPlant = "{'equals':{'property':['space'],'value':'plant'}}";
    source.set("cdf.filter", quoted("{'and':[%s,%s]}".formatted(inPlant, HIGH)));
    cdf.post("/streams/live/records", item("other", "elsewhere", 9));
    upsert("low", 1);
    upsert("high", 9);
    source.start().awaitRecords(1);

    delete("other", "elsewhere");
    delete("plant", "high");

    assertThat(cdf.idsThrough("-high")).containsExactly("high", "-high");
  }

  @Test
  void earliestReachesBackToTheStreamsCreationThroughShortAndTimedOutPages() {
    for (int level = 0; level < 3; level++) {
      int fixed = level;
      cdf.post(
          "/streams/archive/records",
          IntStream.range(0, 900)
              .mapToObj(i -> item("plant", "r" + i, fixed * 1000 + i))
              .toArray(String[]::new));
    }
    cdf.project.clock().advance(Duration.ofDays(800));
    cdf.project.faults().add(Fault.timeoutAbove(500).on(SYNC).times(1));

    source.set("cdf.stream", "archive").set("cdf.poll.interval.ms", "3600000").start();

    assertThat(
            source.awaitRecords(2700).stream().map(r -> value(r).at("/properties/level").asInt()))
        .hasSize(2700)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aStartInTimeIsPinnedAcrossARestartBeforeAnyRead() {
    upsert("too-old", 1);
    cdf.project.clock().advance(Duration.ofSeconds(30));
    upsert("wanted", 1);
    cdf.project.clock().advance(Duration.ofHours(1).minusSeconds(15));
    try (var unused = cdf.project.faults().add(Fault.status(503).on(SYNC))) {
      source.set("cdf.start", "1h-ago").start().awaitHeartbeats(1).stop();
    }
    cdf.project.clock().advance(Duration.ofHours(5));

    source.start();

    assertThat(cdf.idsThrough("wanted")).containsExactly("wanted");
  }

  @Test
  void anOutageDuringTheFirstReadDoesNotMoveTheStart() {
    upsert("a", 1);
    cdf.project
        .faults()
        .add(
            Fault.status(503)
                .on(SYNC)
                .times(1)
                .when(
                    request -> {
                      cdf.project.clock().advance(Duration.ofHours(1));
                      cdf.project.faults().clear();
                      return true;
                    }));

    source.start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  @Test
  void aStopLongerThanTheStreamRemembersIsAGapThoughCdfTakesTheCursor() {
    assertThat(afterStopOf("live", 4).awaitFailure()).hasMessageContaining("older than the 3 days");
    assertThat(afterStopOf("week", 8).awaitFailure()).hasMessageContaining("older than the 7 days");
    afterStopOf("archive", 400);
    cdf.post("/streams/archive/records", item("plant", "a", 1));
    assertThat(cdf.idsThrough("a")).containsExactly("a");
  }

  @Test
  void continuingAfterARefusedCursorReadsOnFromTheLastCompleteTime() {
    upsert("old", 1);
    cdf.project.clock().advance(Duration.ofHours(1));
    source.start().awaitRecords(1);
    source.stop().clear().offsets().values().forEach(offset -> offset.put("cursor", "nonsense"));
    upsert("during", 1);
    cdf.project.clock().advance(Duration.ofHours(1));

    assertThat(source.start().awaitFailure()).hasMessageContaining("CDF refused the cursor");
    source.set("cdf.on.gap", "continue").start();

    assertThat(ids(source.awaitRecords(1))).containsExactly("during");
  }

  @Test
  void aCursorRefusedBeforeContinueHasCaughtUpSkipsNothingThatCdfStillHas() {
    source.start().awaitOffset(at -> !at.containsKey("since")).stop();
    upsert("during", 1);
    cdf.project.clock().advance(Duration.ofDays(4));
    upsert("after", 1);
    cdf.project.faults().add(Fault.status(400).message("Bad cursor").on(SYNC).after(1).times(1));

    source.set("cdf.on.gap", "continue").start();

    assertThat(cdf.idsThrough("after")).containsExactly("during", "after");
  }

  @Test
  void aCursorRefusedInAnyWordsIsAGapButARefusalOfEverySyncIsNot() {
    source.start().awaitOffset(at -> at.containsKey("cursor")).stop();
    Fault refusal = Fault.status(400).message("Too old").on(SYNC);

    try (var unused = cdf.project.faults().add(refusal)) {
      assertThat(source.start().awaitFailure()).hasMessageNotContaining("Gap");
    }
    cdf.project.faults().add(refusal.when(request -> request.json().has("cursor")));
    assertThat(source.start().awaitFailure()).hasMessageContainingAll("Gap", "Too old");
  }

  @Test
  void continuingOnAStreamCreatedAnewNeverSendsTheOldStreamsCursor() {
    source.start().awaitOffset(at -> at.containsKey("cursor")).stop();
    cdf.post("/streams/delete", "{'externalId':'live'}");
    cdf.project.clock().advance(Duration.ofDays(60));
    cdf.model.stream("live", "BasicLiveData");
    upsert("a", 1);
    var requests = cdf.project.recordRequests(SYNC);

    source.set("cdf.on.gap", "continue").start();

    assertThat(cdf.idsThrough("a")).containsExactly("a");
    assertThat(requests.get(0).json().has("cursor")).isFalse();
  }

  @Test
  void aStreamThatHasGoneFailsTheTask() {
    source.start().awaitHeartbeats(2);

    cdf.post("/streams/delete", "{'externalId':'live'}");

    assertThat(source.awaitFailure()).hasMessageContaining("stream live does not exist");
  }

  @Test
  void validationShowsEachMistakeOnItsKey() {
    cdf.model.container("Pump", "node", "flow int32");
    assertThat(source.set("cdf.filter", quoted(HIGH)).validate()).isEmpty();

    cdf.assertRefused("cdf.filter", HIGH.replace("level", "lvl"), "cdf.filter", "lvl", null);
    cdf.assertRefused("cdf.stream", "nowhere", "cdf.stream", "does not exist", "live");
    cdf.assertRefused("cdf.stream", "a/../b", "cdf.stream", "a stream id", "live");
    cdf.assertRefused("cdf.containers", "plant:Pump", "cdf.containers", "usedFor=record", null);
  }

  @Test
  void aReplyAboveCdfsCapIsAskedForInSmallerPages() {
    cdf.project.behaviour().recordsReplyBytes(5000);
    cdf.post(
        "/streams/live/records",
        IntStream.range(0, 300).mapToObj(i -> item("plant", "r" + i, i)).toArray(String[]::new));

    assertThat(ids(source.start().awaitRecords(300))).hasSize(300).doesNotHaveDuplicates();
  }

  private SourceDriver afterStopOf(String stream, int days) {
    source.stop().offsets().clear();
    source.set("cdf.stream", stream).start().awaitOffset(at -> at.containsKey("cursor")).stop();
    cdf.project.clock().advance(Duration.ofDays(days));
    return source.start();
  }

  private void upsert(String id, int level) {
    cdf.post("/streams/live/records/upsert", item("plant", id, level));
  }

  private void delete(String space, String id) {
    cdf.post(
        "/streams/live/records/delete", "{'space':'%s','externalId':'%s'}".formatted(space, id));
  }

  private static String item(String space, String id, int level) {
    return """
        {'space':'%s','externalId':'%s','sources':[{'properties':{'level':%d},
         'source':{'type':'container','space':'plant','externalId':'Alarm'}}]}"""
        .formatted(space, id, level);
  }
}
