package io.cdfconnect.source.list;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.source.events.EventsFeed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of the list feed, checked on events. */
class ListFeedTest {
  private static final CdfEmulator CDF = CdfEmulator.start();

  private final EmulatedProject project = CDF.newProject();
  private Stepper feed;

  @AfterEach
  void stop() {
    feed.close();
    CDF.removeProject(project.name());
  }

  @AfterAll
  static void stopCdf() {
    CDF.close();
  }

  @Test
  void aChangeArrivesAtOnceButMovesThePositionOnlyWhenSettled() {
    start().catchUp();
    long before = project.clock().now();
    create("a", 1);

    assertThat(feed.catchUp().keys()).containsExactly("a0");
    assertThat(feed.updatedAfter()).isLessThan(before);
    assertThat(feed.settle().keys()).containsExactly("a0");
    assertThat(feed.updatedAfter()).isGreaterThanOrEqualTo(before);
    assertThat(feed.restart().settle().keys()).containsExactly("a0");
  }

  @Test
  void anEventIndexedNinetySecondsLateArrivesBehindNewerOnes() {
    start().catchUp();
    project.behaviour().listLag(Duration.ofSeconds(90));
    create("late", 1);
    project.behaviour().listLag(Duration.ZERO);
    project.clock().advance(Duration.ofSeconds(60));
    create("prompt", 1);

    assertThat(feed.catchUp().keys()).containsExactly("prompt0");
    assertThat(feed.restart().settle().keys()).contains("late0");
  }

  @Test
  void anIndexThatStandsStillPastTheSettlePeriodLosesNothing() {
    start().catchUp();
    project.behaviour().listLag(Duration.ofMinutes(10));
    create("a", 3);

    assertThat(feed.settle().settle().keys()).isEmpty();
    project.clock().advance(Duration.ofMinutes(10));
    assertThat(feed.catchUp().keys()).containsExactlyInAnyOrder("a0", "a1", "a2");
  }

  @Test
  void aRestartWithinOneMillisecondOfEventsLosesNone() {
    project.clock().freeze();
    create("a", 3000);
    project.clock().advance(Stepper.SETTLED);

    start().stepUntil(1500).restart().catchUp();

    assertThat(Set.copyOf(feed.keys())).hasSize(3000);
  }

  @Test
  void twoVersionsFromOneMillisecondEndWithTheLater() {
    project.clock().freeze();
    create("a", 1);
    start().catchUp();
    update("a0", "second");

    assertThat(feed.settle().values())
        .extracting(event -> event.getString("description"))
        .containsExactly(null, "second");
  }

  @ParameterizedTest
  @ValueSource(ints = {-3, 3})
  void theWorkersClockPlaysNoPart(int hoursAhead) {
    project.clock().advance(Duration.ofHours(hoursAhead));
    create("old", 1);
    project.clock().advance(Duration.ofSeconds(2));
    start("cdf.start", "latest").restart().catchUp();
    project.behaviour().listLag(Duration.ofSeconds(30));
    create("new", 1);

    assertThat(feed.catchUp().settle().keys()).containsExactly("new0");
  }

  @Test
  void anAgeStartsThatFarBack() {
    create("old", 1);
    project.clock().advance(Duration.ofDays(2));
    create("recent", 1);
    project.clock().advance(Duration.ofDays(1));

    assertThat(start("cdf.start", "2d-ago").catchUp().keys()).containsExactly("recent0");
  }

  @Test
  void aLargeFirstLoadIsReadInParallelAndResumesWhereItStopped() {
    for (int batch = 0; batch < 16; batch++) {
      create("b" + batch + "-", 1000);
      project.clock().advance(Duration.ofSeconds(1));
    }
    project.clock().advance(Stepper.SETTLED);
    project.behaviour().shortPages(false).latency(Duration.ofMillis(100));

    start().stepUntil(12_000);
    EndpointStats load = project.stats("/events/list");
    String progress = feed.progress();
    int before = feed.keys().size();
    feed.restart().catchUp();

    assertThat(load.peakConcurrency()).isGreaterThan(1);
    assertThat(progress).matches("read 12.?\\d{3} of about 16.?000 items");
    assertThat(feed.keys().subList(0, before)).doesNotHaveDuplicates();
    assertThat(Set.copyOf(feed.keys())).hasSize(16_000);
    assertThat(feed.keys().size() - before).isLessThan(16_000);
  }

  @Test
  void aFloodThatOutgrowsMemoryWaitsForTheSweepAndIsNotRepeated() {
    start("cdf.buffer.bytes", "20000").catchUp();
    create("a", 1000);

    assertThat(feed.catchUp().keys()).hasSizeBetween(50, 150);
    assertThat(feed.settle().keys()).hasSize(1000).doesNotHaveDuplicates();
    create("b", 1);
    assertThat(feed.catchUp().keys()).endsWith("b0");
  }

  @Test
  void pagesOfLargeEventsAreSmallEvenAfterSmallEvents() {
    create("small", 1);
    start().settle();
    create("large", 100, ", \"metadata\": {\"note\": \"" + "x".repeat(50_000) + "\"}");

    assertThat(feed.catchUp().keys()).hasSize(101);
    assertThat(project.stats("/events/list").maxItems()).isLessThan(40);
  }

  @Test
  void aTimeoutOnLargePagesIsMetWithSmallerOnes() {
    create("a", 600);
    project.faults().add(Fault.timeoutAbove(300).on("/events/list"));

    assertThat(start().catchUp().keys()).hasSize(600).doesNotHaveDuplicates();
  }

  @Test
  void aRefusedCursorIsReadPastButNotForEver() {
    create("a", 2500);
    project.clock().advance(Stepper.SETTLED);
    Fault refusal = Fault.status(400).message("Invalid cursor").whenBodyContains("cursor");
    project.faults().add(refusal.after(3).times(1));

    assertThat(Set.copyOf(start().catchUp().keys())).hasSize(2500);

    project.faults().add(Fault.status(400).message("Invalid cursor"));
    assertThatThrownBy(feed::catchUp).hasMessageContaining("Invalid cursor");
  }

  @Test
  void aLoadGoesOnWithoutItsCount() {
    create("a", 1500);
    project.faults().add(Fault.status(503).on("/events/aggregate"));

    assertThat(start().catchUp().keys()).hasSize(1500).doesNotHaveDuplicates();
  }

  @Test
  void aLoadGoesOnWithoutPartitionsWhenCdfRefusesThemWithASort() {
    create("a", 8000);
    project.clock().advance(Stepper.SETTLED);
    project.behaviour().sortWithPartition(false);

    assertThat(start().catchUp().keys()).hasSize(8000).doesNotHaveDuplicates();
  }

  /** Writes, index lags and jumps of the clock fall between any two fetches. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void versionsArriveOnceAndInOrderAndEndWithTheNewest(long seed) {
    Random random = new Random(seed);
    project.clock().freeze();
    create("a", 300);
    Map<String, Integer> written = new HashMap<>();
    start("cdf.buffer.bytes", seed == 1 ? "20000" : "33554432");

    for (int version = 1; version <= 600; version++) {
      project
          .behaviour()
          .listLag(Duration.ofSeconds(random.nextBoolean() ? 0 : random.nextInt(110)));
      project.clock().advance(Duration.ofMillis(1 + random.nextInt(1500)));
      String event = "a" + random.nextInt(random.nextBoolean() ? 5 : 300);
      update(event, Integer.toString(version));
      written.put(event, version);
      if (random.nextInt(20) == 0) {
        feed.step();
      }
    }
    feed.catchUp().settle();

    Map<String, List<Integer>> seen = new HashMap<>();
    for (Struct event : feed.values()) {
      String version = event.getString("description");
      seen.computeIfAbsent(event.getString("externalId"), id -> new ArrayList<>())
          .add(version == null ? 0 : Integer.parseInt(version));
    }
    assertThat(seen).hasSize(300);
    seen.forEach(
        (event, versions) ->
            assertThat(versions)
                .as(event)
                .isSorted()
                .doesNotHaveDuplicates()
                .endsWith(written.getOrDefault(event, 0)));
  }

  private Stepper start() {
    return start("cdf.start", "earliest");
  }

  private Stepper start(String key, String value) {
    feed = new Stepper(new EventsFeed(), project, Map.of(key, value));
    return feed;
  }

  private void create(String prefix, int count) {
    create(prefix, count, "");
  }

  private void create(String prefix, int count, String moreFields) {
    for (int from = 0; from < count; from += 1000) {
      project.post(
          "/events",
          IntStream.range(from, Math.min(count, from + 1000))
              .mapToObj(i -> "{\"externalId\": \"" + prefix + i + "\"" + moreFields + "}")
              .collect(joining(",", "{\"items\": [", "]}")));
    }
  }

  private void update(String externalId, String description) {
    project.post(
        "/events/update",
        """
        {"items": [{"externalId": "%s", "update": {"description": {"set": "%s"}}}]}"""
            .formatted(externalId, description));
  }
}
