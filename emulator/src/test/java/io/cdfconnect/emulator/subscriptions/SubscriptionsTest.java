package io.cdfconnect.emulator.subscriptions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SubscriptionsTest {
  private static final String PATH = "/timeseries/subscriptions";

  @RegisterExtension final Cdf cdf = new Cdf();

  @BeforeEach
  void createSeries() {
    cdf.post("/timeseries", "{'items':[{'externalId':'a'},{'externalId':'b'}]}");
    cdf.post(PATH, "{'items':[{'externalId':'sub','partitionCount':1,'timeSeriesIds':['a']}]}");
  }

  private void write(String series, int... times) {
    String points =
        Arrays.stream(times)
            .mapToObj(t -> "{'timestamp':" + t + ",'value':1}")
            .collect(Collectors.joining(","));
    cdf.post(
        "/timeseries/data",
        "{'items':[{'externalId':'" + series + "','datapoints':[" + points + "]}]}");
  }

  private JsonNode read(String subscription, String cursor, String options) {
    return cdf.post(
        PATH + "/data/list",
        "{'externalId':'"
            + subscription
            + "','pollTimeoutSeconds':0,'partitions':[{'index':0"
            + cursor
            + "}]"
            + options
            + "}");
  }

  private static String after(JsonNode page) {
    return ",'cursor':" + page.at("/partitions/0/nextCursor");
  }

  private static List<String> times(JsonNode page) {
    return page.path("updates").findValuesAsText("timestamp");
  }

  @Test
  void changesComeInOrderAndOneRequestIsNeverSplit() {
    JsonNode start = read("sub", "", "");
    assertThat(Cdf.externalIds(start.at("/subscriptionChanges/added"))).containsExactly("a");
    write("a", 5, 6, 7);
    write("b", 8);
    cdf.post("/timeseries/data/delete", "{'items':[{'externalId':'a','inclusiveBegin':5}]}");

    JsonNode first = read("sub", after(start), ",'limit':2");
    assertThat(times(first)).containsExactly("5", "6", "7");
    assertThat(first.path("hasNext").asBoolean()).isTrue();
    JsonNode second = read("sub", after(first), "");
    assertThat(second.at("/updates/0/deletes")).isEqualTo(Cdf.json("[{'inclusiveBegin':5}]"));
    assertThat(second.path("hasNext").asBoolean()).isFalse();
  }

  @Test
  void changesOlderThanSevenDaysVanishWithoutAnError() {
    JsonNode start = read("sub", "", "");
    write("a", 1);
    cdf.project.clock().advance(Duration.ofDays(4));
    write("a", 2);
    assertThat(times(read("sub", "", ",'initializeCursors':'1d-ago'"))).containsExactly("2");
    assertThat(times(read("sub", "", ",'initializeCursors':'now'"))).isEmpty();
    assertThat(times(read("sub", after(start), ""))).containsExactly("1", "2");
    cdf.project.clock().advance(Duration.ofDays(4));
    assertThat(times(read("sub", after(start), ""))).containsExactly("2");
  }

  @Test
  void aLongPollIsAnsweredByAWriteThatComesLater() {
    List<Request> polls = cdf.project.recordRequests(PATH + "/data/list");
    CompletableFuture<Reply> poll =
        Cdf.sendAsync(
            cdf.request(
                PATH + "/data/list",
                "{'externalId':'sub','partitions':[{'index':0"
                    + after(read("sub", "", ""))
                    + "}]}"));
    await().until(() -> polls.size() == 1);
    write("a", 1);
    assertThat(times(poll.join().tree())).containsExactly("1");
  }

  @Test
  void aRenamedMemberFallsSilentAndLosesItsId() {
    JsonNode start = read("sub", "", "");
    cdf.post(
        "/timeseries/update", "{'items':[{'externalId':'a','update':{'externalId':{'set':'c'}}}]}");
    write("c", 1);
    JsonNode page = read("sub", after(start), "");
    assertThat(page.path("updates")).isEmpty();
    assertThat(page.has("subscriptionChanges")).isFalse();
    assertThat(cdf.project.get(PATH + "/members?externalId=sub").path("items"))
        .isEqualTo(Cdf.json("[{'externalId':'a'}]"));
  }

  @Test
  void aFilterMissesWhatIsWrittenBeforeASeriesJoins() {
    cdf.post(
        PATH,
        "{'items':[{'externalId':'f','partitionCount':1,'filter':{'prefix':{'property':['externalId'],'value':'new'}}}]}");
    cdf.project.behaviour().membershipLag(Duration.ofHours(1));
    cdf.post(
        "/timeseries",
        "{'items':[{'externalId':'new'},{'externalId':'new-secret','securityCategories':[1]}]}");
    write("new", 1);
    cdf.project.clock().advance(Duration.ofHours(1));
    write("new", 2);
    JsonNode page = read("f", "", "");
    assertThat(Cdf.externalIds(page.at("/subscriptionChanges/added"))).containsExactly("new");
    assertThat(times(page)).containsExactly("2");
  }

  @Test
  void membersAreAddedAHundredAtATimeAndRemovedWithNotice() {
    String hundred =
        IntStream.range(0, 100).mapToObj(i -> "'t" + i + "'").collect(Collectors.joining(","));
    cdf.post("/timeseries", Cdf.numbered(100, "{'externalId':'t%d'}"));
    String update =
        "{'items':[{'externalId':'sub','update':{'timeSeriesIds':{'add':["
            + hundred
            + "],'remove':['a']}";
    assertThat(
            cdf.refused(
                    400,
                    PATH + "/update",
                    update + ",'instanceIds':{'add':[{'space':'s','externalId':'x'}]}}}]}")
                .toString())
        .contains("100 at a time");
    assertThat(cdf.post(PATH + "/update", update + "}}]}").findPath("timeSeriesCount").asInt())
        .isEqualTo(100);
    assertThat(Cdf.externalIds(read("sub", "", "").at("/subscriptionChanges/removed")))
        .containsExactly("a");
  }

  @Test
  void onlyALookUpTellsThatASubscriptionIsGone() {
    cdf.post(PATH + "/delete", "{'items':[{'externalId':'sub'}]}");
    assertThat(
            cdf.refused(400, PATH + "/data/list", "{'externalId':'sub','partitions':[{'index':0}]}")
                .toString())
        .doesNotContain("sub");
    assertThat(
            cdf.post(PATH + "/byids", "{'items':[{'externalId':'sub'}],'ignoreUnknownIds':true}")
                .path("items"))
        .isEmpty();
  }
}
