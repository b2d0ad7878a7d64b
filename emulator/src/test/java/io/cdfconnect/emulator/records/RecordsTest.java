package io.cdfconnect.emulator.records;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.control.Fault;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RecordsTest {
  private static final String LIVE = "/streams/live/records";
  private static final String LOG = "/streams/log/records";
  private static final String CONTAINER = "{'type':'container','space':'s','externalId':'C'}";

  @RegisterExtension final Cdf cdf = new Cdf();

  @BeforeEach
  void defineStreams() {
    cdf.post("/models/spaces", "{'items':[{'space':'s'}]}");
    cdf.post(
        "/models/containers",
        "{'items':[{'space':'s','externalId':'C','usedFor':'record','properties':{'n':{'type':{'type':'int64'}},'t':{'type':{'type':'text'}}}}]}");
    cdf.post(
        "/streams",
        "{'items':[{'externalId':'live','settings':{'template':{'name':'BasicLiveData'}}}]}");
    cdf.post(
        "/streams",
        "{'items':[{'externalId':'log','settings':{'template':{'name':'BasicArchive'}}}]}");
  }

  private static String record(String id, String properties) {
    return "{'space':'s','externalId':'"
        + id
        + "','sources':[{'source':"
        + CONTAINER
        + ",'properties':{"
        + properties
        + "}}]}";
  }

  private static String all(String... records) {
    return "{'items':[" + String.join(",", records) + "]}";
  }

  private static List<String> outcomes(JsonNode list, String field) {
    return list.valueStream()
        .map(item -> item.path("externalId").asText() + " " + item.path(field).asText())
        .toList();
  }

  @Test
  void ingestOfAnExistingIdFailsThatRecordOnly() {
    cdf.post(LIVE, all(record("a", "'n':1")));
    assertThat(
            outcomes(
                cdf.refused(409, LIVE, all(record("a", "'n':2"), record("b", "'n':2")))
                    .path("partial"),
                "code"))
        .containsExactlyInAnyOrder("a 409", "b 202");
    assertThat(cdf.project.records("live"))
        .extracting(record -> record.findPath("n").asInt())
        .containsExactly(1, 2);
  }

  @Test
  void repeatedIdsAndChangesToAnImmutableStreamAreUnprocessable() {
    assertThat(
            cdf.refused(422, LIVE + "/upsert", all(record("a", "'n':1"), record("a", "'n':2")))
                .path("duplicated"))
        .isEqualTo(Cdf.json("[{'externalId':'s.a'}]"));
    cdf.refused(422, LOG + "/upsert", all(record("a", "'n':1")));
    cdf.refused(422, LOG + "/delete", "{'items':[{'space':'s','externalId':'a'}]}");
  }

  @Test
  void anImmutableStreamRepeatsIdsButDropsEqualContent() {
    cdf.post(
        LOG, all(record("a", "'n':1,'t':'x'"), record("a", "'n':2"), record("b", "'t':'x','n':1")));
    assertThat(cdf.project.records("log"))
        .extracting(record -> record.path("externalId").asText())
        .containsExactly("a", "a");
    assertThat(cdf.project.timesAccepted("log", "s", "a")).isEqualTo(2);
  }

  @Test
  void aPartialFailureStrikesEachRecordOnItsFirstTryOnly() {
    cdf.project.faults().add(Fault.partial(503).records("b"::equals));
    Reply first = cdf.http(LIVE + "/upsert", all(record("a", "'n':1"), record("b", "'n':2")));
    assertThat(first.status()).isEqualTo(503);
    assertThat(outcomes(first.tree().at("/error/partial"), "code"))
        .containsExactlyInAnyOrder("a 202", "b 503");
    assertThat(cdf.project.count("records")).isEqualTo(1);
    assertThat(cdf.http(LIVE + "/upsert", all(record("b", "'n':2"))).status()).isEqualTo(202);
  }

  @Test
  void syncGivesTheCurrentStateAndForgetsTombstonesAfterThreeDays() {
    cdf.post(
        LIVE,
        all(
            record("a", "'n':1,'t':'x'"),
            record("b", "'n':1"),
            record("c", "'n':9007199254740993")));
    cdf.post(LIVE + "/upsert", all(record("a", "'n':2")));
    cdf.post(LIVE + "/delete", "{'items':[{'space':'s','externalId':'b'}]}");
    JsonNode first = cdf.post(LIVE + "/sync", "{'initializeCursor':'1d-ago','limit':2}");
    assertThat(outcomes(first.path("items"), "status")).containsExactly("c created", "a updated");
    assertThat(first.findValues("C"))
        .containsExactly(Cdf.json("{'n':9007199254740993}"), Cdf.json("{'n':2}"));
    assertThat(first.path("hasNext").asBoolean()).isTrue();

    String rest = "{'cursor':" + first.path("nextCursor");
    assertThat(outcomes(cdf.post(LIVE + "/sync", rest + "}").path("items"), "status"))
        .containsExactly("b deleted");
    assertThat(
            cdf.post(LIVE + "/sync", rest + ",'filter':{'hasData':[" + CONTAINER + "]}}")
                .path("items"))
        .isEmpty();
    cdf.project.clock().advance(Duration.ofDays(4));
    assertThat(cdf.post(LIVE + "/sync", rest + "}").path("items")).isEmpty();
    cdf.refused(400, LIVE + "/sync", "{}");
  }

  @Test
  void filterSortsAndSelectsAndNeedsATimeRangeOnAnImmutableStream() {
    cdf.post(LOG, Cdf.numbered(5, record("r%d", "'n':%d,'t':'x'")));
    String query =
        "'filter':{'range':{'property':['s','C','n'],'gte':3}},'sort':[{'property':['s','C','n'],'direction':'descending'}],'sources':[{'source':"
            + CONTAINER
            + ",'properties':['n']}]}";
    cdf.refused(400, LOG + "/filter", "{" + query);
    JsonNode found =
        cdf.post(
            LOG + "/filter",
            "{'lastUpdatedTime':{'gte':" + (cdf.project.clock().now() - 3_600_000) + "}," + query);
    assertThat(found.findValues("C")).containsExactly(Cdf.json("{'n':4}"), Cdf.json("{'n':3}"));
  }

  @Test
  void aUsedUpQuotaComesBackAfterTenMinutes() {
    cdf.project.limits().enforceQuotas();
    String thousand = Cdf.numbered(1000, "{'space':'s','externalId':'%d'}");
    assertThat(IntStream.range(0, 85).map(i -> cdf.http(LIVE + "/delete", thousand).status()))
        .containsOnly(200);
    assertThat(cdf.http(LIVE + "/delete", thousand).status()).isEqualTo(429);
    cdf.project.clock().advance(Duration.ofMinutes(10));
    assertThat(cdf.http(LIVE + "/delete", thousand).status()).isEqualTo(200);
  }

  @Test
  void aDeletedStreamIsGoneButKeepsItsName() {
    assertThat(cdf.project.get("/streams/live").path("type").asText()).isEqualTo("Mutable");
    cdf.post("/streams/delete", "{'items':[{'externalId':'live'}]}");
    cdf.refused(400, LIVE, all(record("a", "'n':1")));
    cdf.refused(
        409,
        "/streams",
        "{'items':[{'externalId':'live','settings':{'template':{'name':'BasicLiveData'}}}]}");
  }
}
