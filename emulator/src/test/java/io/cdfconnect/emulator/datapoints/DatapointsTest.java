package io.cdfconnect.emulator.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import io.cdfconnect.emulator.Cdf;
import io.cdfconnect.emulator.api.Reply;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DatapointsTest {
  private static final String DATA = "/timeseries/data";
  private static final long BAD = 2_147_483_648L;

  @RegisterExtension final Cdf cdf = new Cdf();

  @BeforeEach
  void createSeries() {
    cdf.post("/timeseries", "{'items':[{'externalId':'n'},{'externalId':'s','isString':true}]}");
  }

  private static String insert(String series, String points) {
    return "{'items':[{'externalId':'" + series + "','datapoints':[" + points + "]}]}";
  }

  private JsonNode read(String options) {
    return cdf.post(DATA + "/list", "{'items':[{'externalId':'n'" + options + "}]}")
        .at("/items/0/datapoints");
  }

  @Test
  void readsHideBadUncertainAndOldPointsUnlessAsked() {
    cdf.post(
        DATA,
        insert(
            "n",
            "{'timestamp':-5,'value':0.5},{'timestamp':1,'value':1.5},{'timestamp':2,'value':2.5,'status':{'symbol':'Uncertain'}},{'timestamp':3,'value':'NaN','status':{'code':2147483648}},{'timestamp':4,'status':{'symbol':'Bad'}}"));
    assertThat(read("")).isEqualTo(Cdf.json("[{'timestamp':1,'value':1.5}]"));
    assertThat(read(",'start':-10,'end':3,'treatUncertainAsBad':false")).hasSize(3);
    assertThat(read(",'start':3,'ignoreBadDataPoints':false,'includeStatus':true"))
        .isEqualTo(
            Cdf.json(
                "[{'timestamp':3,'value':'NaN','status':{'code':2147483648,'symbol':'Bad'}},{'timestamp':4,'status':{'code':2147483648,'symbol':'Bad'}}]"));
  }

  @Test
  void aPointThatBreaksALimitRefusesTheWholeRequest() {
    Map<String, String> refusals =
        Map.of(
            insert("n", "{'timestamp':1,'value':1},{'timestamp':2,'value':'open'}"),
                "Expected numeric value",
            insert("s", "{'timestamp':1,'value':1}"), "Expected string value",
            insert("s", "{'timestamp':1,'value':'" + "é".repeat(512) + "'}"), "1023 bytes",
            insert("n", "{'timestamp':4102444800000,'value':1}"), "timestamp",
            insert("n", "{'timestamp':1,'value':1e101}"), "1e100",
            insert("n", "{'timestamp':1,'value':null}"), "required",
            insert("n", "{'timestamp':1,'value':1,'status':{'symbol':'bad'}}"),
                "Invalid status code symbol",
            insert("n", "{'timestamp':1,'value':1,'status':{'code':1}}"), "Invalid status code",
            insert("n", "{'timestamp':1,'value':1,'unit':'m'}"), "unexpected field");
    refusals.forEach(
        (body, reason) ->
            assertThat(cdf.refused(400, DATA, body).path("message").asText()).contains(reason));
    assertThat(cdf.project.count("datapoints")).isZero();
  }

  @Test
  void unknownAndRepeatedSeriesAreListed() {
    assertThat(cdf.refused(400, DATA, insert("x", "")).path("missing"))
        .isEqualTo(Cdf.json("[{'externalId':'x'}]"));
    assertThat(
            cdf.refused(400, DATA, Cdf.numbered(150, "{'externalId':'x%d','datapoints':[]}"))
                .path("missing"))
        .hasSize(100);
    assertThat(
            cdf.refused(422, DATA, Cdf.numbered(2, "{'externalId':'n','datapoints':[]}"))
                .path("duplicated"))
        .isEqualTo(Cdf.json("[{'externalId':'n'}]"));
  }

  @Test
  void aDeleteWithoutAnEndRemovesOnePoint() {
    cdf.post(
        DATA,
        insert(
            "n",
            "{'timestamp':1,'value':1},{'timestamp':2,'value':2},{'timestamp':3,'value':3},{'timestamp':4,'value':4}"));
    cdf.post(
        DATA + "/delete",
        "{'items':[{'externalId':'n','inclusiveBegin':1},{'externalId':'n','inclusiveBegin':3,'exclusiveEnd':4}]}");
    assertThat(cdf.project.datapoints("n"))
        .extracting(Datapoint::timestamp)
        .containsExactly(2L, 4L);
    assertThat(
            cdf.post(DATA + "/latest", "{'items':[{'externalId':'n'}]}")
                .findPath("timestamp")
                .asInt())
        .isEqualTo(4);
  }

  @Test
  void cursorsLeadThroughShortPagesToEveryPoint() {
    cdf.post(
        DATA,
        insert(
            "n",
            IntStream.range(0, 200)
                .mapToObj(i -> "{'timestamp':" + i + ",'value':1}")
                .collect(Collectors.joining(","))));
    List<Integer> sizes = new ArrayList<>();
    String cursor = "";
    do {
      JsonNode page =
          cdf.http(DATA + "/list", "{'items':[{'externalId':'n','limit':10" + cursor + "}]}")
              .tree()
              .at("/items/0");
      sizes.add(page.path("datapoints").size());
      cursor = page.has("nextCursor") ? ",'cursor':" + page.path("nextCursor") : "";
    } while (!cursor.isEmpty());
    assertThat(sizes.stream().mapToInt(Integer::intValue).sum()).isEqualTo(200);
    assertThat(sizes.subList(0, sizes.size() - 1)).anyMatch(size -> size < 10);
  }

  @Test
  void protobufGoesInAndComesOutWithNullsAndStatuses() throws IOException {
    ByteString status = message(Map.of(1, varint(BAD), 2, nested(ByteString.copyFromUtf8("Bad"))));
    ByteString points =
        message(
            Map.of(
                1,
                Field.newBuilder()
                    .addLengthDelimited(ByteString.EMPTY)
                    .addLengthDelimited(
                        message(
                            Map.of(
                                1,
                                varint(1),
                                2,
                                Field.newBuilder()
                                    .addFixed64(Double.doubleToLongBits(1.5))
                                    .build())))
                    .addLengthDelimited(
                        message(Map.of(1, varint(2), 3, nested(status), 4, varint(1))))
                    .build()));
    assertThat(insertProtobuf("n", points).status()).isEqualTo(200);
    assertThat(insertProtobuf("s", points).text()).contains("Expected string value");
    assertThat(cdf.project.datapoints("n"))
        .containsExactly(
            new Datapoint(0, 0.0, 0), new Datapoint(1, 1.5, 0), new Datapoint(2, null, BAD));

    Reply reply =
        Cdf.send(
            cdf.request(
                    DATA + "/list",
                    "{'items':[{'externalId':'n','ignoreBadDataPoints':false,'includeStatus':true}]}")
                .header("accept", Reply.PROTOBUF));
    ByteString item =
        UnknownFieldSet.parseFrom(reply.body()).getField(1).getLengthDelimitedList().get(0);
    List<ByteString> sent = UnknownFieldSet.parseFrom(points).getField(1).getLengthDelimitedList();
    List<ByteString> received =
        UnknownFieldSet.parseFrom(
                UnknownFieldSet.parseFrom(item).getField(3).getLengthDelimitedList().get(0))
            .getField(1)
            .getLengthDelimitedList();
    assertThat(received).hasSameSizeAs(sent);
    for (int i = 0; i < sent.size(); i++) {
      assertThat(UnknownFieldSet.parseFrom(received.get(i)))
          .isEqualTo(UnknownFieldSet.parseFrom(sent.get(i)));
    }
  }

  @Test
  void aRequestHoldsAtMostAHundredThousandPoints() {
    ByteString point = message(Map.of(1, nested(ByteString.EMPTY)));
    assertThat(insertProtobuf("n", ByteString.copyFrom(Collections.nCopies(100_001, point))).text())
        .contains("at most 100000");
  }

  private Reply insertProtobuf(String series, ByteString points) {
    ByteString body =
        message(
            Map.of(
                1,
                nested(
                    message(
                        Map.of(2, nested(ByteString.copyFromUtf8(series)), 3, nested(points))))));
    return Cdf.send(
        cdf.request(DATA, "")
            .setHeader("content-type", Reply.PROTOBUF)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body.toByteArray())));
  }

  private static ByteString message(Map<Integer, Field> fields) {
    UnknownFieldSet.Builder message = UnknownFieldSet.newBuilder();
    fields.forEach(message::addField);
    return message.build().toByteString();
  }

  private static Field varint(long value) {
    return Field.newBuilder().addVarint(value).build();
  }

  private static Field nested(ByteString value) {
    return Field.newBuilder().addLengthDelimited(value).build();
  }
}
