package io.cdfconnect.emulator.resources;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import io.cdfconnect.emulator.api.Json;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ResourcesTest {
  private static final String BY_UPDATE = "'sort':[{'property':['lastUpdatedTime']}]";

  @RegisterExtension final Cdf cdf = new Cdf();

  @Test
  void oneExistingEventRefusesTheWholeBatch() {
    cdf.post("/events", "{'items':[{'externalId':'e1'}]}");
    assertThat(
            cdf.refused(409, "/events", Cdf.numbered(3, "{'externalId':'e%d'}")).path("duplicated"))
        .isEqualTo(Cdf.json("[{'externalId':'e1'}]"));
    assertThat(cdf.project.events()).hasSize(1);
  }

  @Test
  void eventsThatBreakALimitOrPointNowhereAreRefused() {
    Map<String, String> refusals =
        Map.of(
            "'type':'" + "x".repeat(65) + "'",
            "type size must be",
            "'metadata':{'" + "é".repeat(65) + "':'v'}",
            "128 bytes",
            "'startTime':2,'endTime':1",
            "start time",
            "'assetIds':[7]",
            "Asset ids not found",
            "'dataSetId':8",
            "Invalid dataSetIds: 8",
            "'colour':'red'",
            "unexpected field");
    refusals.forEach(
        (fields, reason) ->
            assertThat(
                    cdf.refused(400, "/events", "{'items':[{" + fields + "}]}")
                        .path("message")
                        .asText())
                .contains(reason));
    cdf.refused(400, "/events", Cdf.numbered(1001, "{}"));
  }

  @Test
  void anUpdateSetsClearsAndMergesWithinTheSameLimits() {
    cdf.post("/events", "{'items':[{'externalId':'e','type':'t','metadata':{'a':'1','b':'2'}}]}");
    cdf.post(
        "/events/update",
        "{'items':[{'externalId':'e','update':{'type':{'setNull':true},'source':{'set':'s'},'metadata':{'add':{'c':'3'},'remove':['a']}}}]}");
    assertThat(Json.pick(cdf.project.events().get(0), "type", "source", "metadata"))
        .isEqualTo(Cdf.json("{'source':'s','metadata':{'b':'2','c':'3'}}"));
    cdf.refused(
        400, "/events/update", "{'items':[{'externalId':'e','update':{'type':{'set':7}}}]}");
    assertThat(
            cdf.refused(400, "/events/update", "{'items':[{'externalId':'x','update':{}}]}")
                .path("missing"))
        .hasSize(1);
  }

  @Test
  void everyListingGivesEachItemOnceThoughAllShareAMillisecond() {
    cdf.project.clock().freeze();
    cdf.post("/events", Cdf.numbered(120, "{'externalId':'e%d'}"));
    List<String> all = IntStream.range(0, 120).mapToObj(i -> "e" + i).toList();
    assertThat(cdf.listed("/events/list", "{'limit':10}"))
        .containsExactlyInAnyOrderElementsOf(all)
        .isNotEqualTo(all);
    assertThat(cdf.listed("/events/list", "{'limit':10," + BY_UPDATE + "}"))
        .containsExactlyInAnyOrderElementsOf(all);
    assertThat(
            cdf.listed(
                "/events/list", "{'limit':50,'sort':[{'property':['externalId'],'order':'desc'}]}"))
        .isEqualTo(all.stream().sorted(Comparator.reverseOrder()).toList());
    assertThat(
            IntStream.rangeClosed(1, 3)
                .boxed()
                .flatMap(
                    part -> cdf.listed("/events/list", "{'partition':'" + part + "/3'}").stream()))
        .containsExactlyInAnyOrderElementsOf(all);
  }

  @Test
  void aWindowTooLargeToSortIsStillListedWhole() {
    cdf.project.clock().freeze();
    cdf.post("/events", "{'items':[{'externalId':'outside'}]}");
    cdf.project.clock().advance(Duration.ofMillis(1));
    for (int batch = 0; batch < 11; batch++) {
      cdf.post("/events", Cdf.numbered(1000, "{'externalId':'" + batch + "-%d'}"));
    }
    List<String> listed =
        cdf.listed(
            "/events/list",
            "{'limit':1000,'filter':{'lastUpdatedTime':{'min':"
                + cdf.project.clock().now()
                + "}}}");
    assertThat(listed).hasSize(11_000).doesNotContain("outside");
    assertThat(new HashSet<>(listed)).hasSize(11_000);
  }

  @Test
  void aCursorHoldsOnlyForTheSameQuery() {
    cdf.post("/events", Cdf.numbered(3, "{}"));
    JsonNode cursor = cdf.post("/events/list", "{'limit':1}").path("nextCursor");
    assertThat(cdf.post("/events/list", "{'limit':5,'cursor':" + cursor + "}").path("items"))
        .hasSize(2);
    cdf.refused(400, "/events/list", "{'filter':{'type':'t'},'cursor':" + cursor + "}");
  }

  @Test
  void aLateItemAppearsWithItsOldTimeAndNeverUndoesANewerVersion() {
    cdf.project.clock().freeze();
    long written = cdf.project.clock().now();
    cdf.project.behaviour().listLag(Duration.ofSeconds(90));
    cdf.post("/events", "{'items':[{'externalId':'late'},{'externalId':'changed','type':'old'}]}");
    cdf.project.behaviour().listLag(Duration.ZERO);
    cdf.project.clock().advance(Duration.ofSeconds(1));
    cdf.post(
        "/events/update", "{'items':[{'externalId':'changed','update':{'type':{'set':'new'}}}]}");
    assertThat(cdf.listed("/events/list", "{}")).containsExactly("changed");

    cdf.project.clock().advance(Duration.ofSeconds(89));
    assertThat(
            cdf.listed(
                "/events/list",
                "{'filter':{'lastUpdatedTime':{'min':" + written + ",'max':" + written + "}}}"))
        .containsExactly("late");
    assertThat(cdf.listed("/events/list", "{'filter':{'type':'new'}}")).containsExactly("changed");
  }

  @Test
  void advancedFiltersSelectAndCountTheSameItems() {
    cdf.post(
        "/events", Cdf.numbered(10, "{'externalId':'e%d','startTime':%d,'metadata':{'k':'v%d'}}"));
    String query =
        "{'advancedFilter':{'and':[{'range':{'property':['startTime'],'gt':2,'lte':6}},{'not':{'in':{'property':['metadata','k'],'values':['v4','v5']}}}]}}";
    assertThat(cdf.listed("/events/list", query)).containsExactlyInAnyOrder("e3", "e6");
    assertThat(cdf.post("/events/aggregate", query)).isEqualTo(Cdf.json("{'items':[{'count':2}]}"));
    cdf.refused(400, "/events/list", "{'advancedFilter':{'exists':{'property':['colour']}}}");
  }

  @Test
  void assetsFindAParentInTheSameRequest() {
    JsonNode assets =
        cdf.post(
            "/assets",
            "{'items':[{'externalId':'pump','name':'p','parentExternalId':'site'},{'externalId':'site','name':'s'},{'name':'other'}]}");
    assertThat(assets.at("/items/0/rootId")).isEqualTo(assets.at("/items/1/id"));
    assertThat(cdf.listed("/assets/list", "{'filter':{'assetSubtreeIds':[{'externalId':'site'}]}}"))
        .containsExactlyInAnyOrder("pump", "site");
  }

  @Test
  void filesCannotBeSortedButSequencesCan() {
    cdf.post("/files", "{'externalId':'f','name':'a.pdf'}");
    cdf.post("/sequences", "{'items':[{'externalId':'q','columns':[{'externalId':'c'}]}]}");
    cdf.post("/sequences/update", "{'items':[{'externalId':'q','update':{'name':{'set':'n'}}}]}");
    assertThat(cdf.listed("/files/list", "{}")).containsExactly("f");
    cdf.refused(400, "/files/list", "{" + BY_UPDATE + "}");
    assertThat(cdf.listed("/sequences/list", "{" + BY_UPDATE + "}")).containsExactly("q");
  }

  @Test
  void runsAreReportedToAnExistingPipelineOnly() {
    JsonNode dataSet = cdf.post("/datasets", "{'items':[{'externalId':'d'}]}").findPath("id");
    cdf.post("/extpipes", "{'items':[{'externalId':'p','name':'p','dataSetId':" + dataSet + "}]}");
    cdf.post("/extpipes/runs", "{'items':[{'externalId':'p','status':'seen'}]}");
    cdf.post("/extpipes/runs", "{'items':[{'externalId':'p','status':'failure','message':'m'}]}");
    assertThat(cdf.project.get("/extpipes/runs?externalId=p").findValuesAsText("status"))
        .containsExactly("failure", "seen");
    cdf.refused(400, "/extpipes/runs", "{'items':[{'externalId':'x','status':'seen'}]}");
  }
}
