package io.cdfconnect.source.datapoints;

import static io.cdfconnect.source.datapoints.Historian.json;
import static io.cdfconnect.source.datapoints.Historian.names;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeletedSeriesTest {
  @RegisterExtension final Historian plant = new Historian();

  @BeforeEach
  void copyTwoSeries() {
    plant.series(names(2)).subscribe(4).write("s0", 1, 1).write("s1", 1, 1);
    plant.source.set("cdf.backfill.from", "earliest").set("cdf.on.series.deleted", "delete");
  }

  @Test
  void aDeletedSeriesLeavesTheCopyByARangeThatCdfTakes() {
    runBackfill();
    deleteS0();
    plant.source.start();

    plant.awaitChange("s0@-2208988800000..4102444799999 deleted");
    assertThat(plant.replay()).isEqualTo(plant.held(names(2)));
    plant.delete("s1", -2208988800000L, 4102444799999L);
    assertThat(plant.cdf.datapoints("s1")).isEmpty();
  }

  @Test
  void aSeriesCreatedAgainKeepsOnlyItsNewPoints() {
    runBackfill();
    plant.write("s0", 2, 2);
    deleteS0().series("s0").write("s0", 3, 3).source.start();

    awaitEqualCopy();
  }

  @Test
  void aNoticeThatComesAfterTheNewSeriesPointsDoesNotCostThem() {
    runBackfill();
    plant.cdf.behaviour().membershipLag(Duration.ofHours(1));
    deleteS0().cdf.behaviour().membershipLag(Duration.ZERO);
    plant.series("s0").write("s0", 3, 3);
    plant.source.start().awaitRecords(all -> plant.changes().contains("s0@3=3.0"));
    plant.source.awaitOffset(DeletedSeriesTest::isBackfillDone);

    plant.cdf.clock().advance(Duration.ofHours(2));
    plant.write("s1", 2, 2);

    awaitEqualCopy();
  }

  @Test
  void aSeriesThatOnlyLeavesTheFilterKeepsItsPoints() {
    runBackfill();
    plant.post(
        "/timeseries/update", json("{'externalId':'s0','update':{'externalId':{'set':'t'}}}"));

    assertNothingIsDeleted();
  }

  @Test
  void nothingIsDeletedByDefault() {
    plant.source.set("cdf.on.series.deleted", null);
    runBackfill();
    deleteS0();

    assertNothingIsDeleted();
  }

  @Test
  void theKeyNeedsABackfill() {
    assertThat(plant.source.set("cdf.backfill.from", null).validate().get("cdf.on.series.deleted"))
        .contains("cdf.backfill.from");
  }

  private void runBackfill() {
    plant.source.start().awaitOffset(DeletedSeriesTest::isBackfillDone).stop();
  }

  private static boolean isBackfillDone(Map<String, Object> offset) {
    return !offset.containsKey("backfillWaiting") && !offset.containsKey("backfillActive");
  }

  private Historian deleteS0() {
    return plant.post("/timeseries/delete", json("{'externalId':'s0'}"));
  }

  private void awaitEqualCopy() {
    plant.source.awaitRecords(all -> plant.replay().equals(plant.held(names(2))));
    assertThat(plant.replay().get("s0")).containsOnlyKeys(3L);
  }

  private void assertNothingIsDeleted() {
    plant.write("s1", 2, 2).source.start();
    assertThat(plant.awaitChange("s1@2=2.0")).noneMatch(change -> change.endsWith("deleted"));
    assertThat(plant.source.metric("lost-members")).isOne();
  }
}
