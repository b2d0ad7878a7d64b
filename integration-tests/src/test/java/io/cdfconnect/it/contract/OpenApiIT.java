package io.cdfconnect.it.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.it.harness.Journal;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Shows that the contract test can fail. */
@EnabledIfSystemProperty(
    named = Journal.OPENAPI,
    matches = ".+",
    disabledReason = ContractIT.SKIPPED)
class OpenApiIT {
  private static final String EVENT = "{'items':[{'id':1,'createdTime':1,'lastUpdatedTime':1}]}";

  private static OpenApi document;

  @BeforeAll
  static void load() throws IOException {
    document = OpenApi.load();
  }

  private static String violations(String call, String request, int status, String reply) {
    String[] parts = call.split(" ", 2);
    Request sent =
        new Request(parts[0], parts[1], Map.of("content-type", Reply.JSON), bytes(request), false);
    return String.join(
        "\n",
        document.violations(
            new Journal.Entry(
                parts[0] + " " + sent.path(), sent, new Reply(status, Reply.JSON, bytes(reply)))));
  }

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }

  @Test
  void aRightExchangePasses() {
    assertThat(violations("POST /events", "{'items':[{'type':'t'}]}", 201, EVENT)).isEmpty();
  }

  @Test
  void aWrongRequestIsFound() {
    assertThat(violations("POST /events", "{'items':[{'tpye':'t'}]}", 201, EVENT))
        .contains("request", "tpye");
    assertThat(violations("POST /events", "{'items':[{'startTime':'soon'}]}", 201, EVENT))
        .contains("/items/0/startTime");
    assertThat(violations("POST /events/list", "{'limit':1001}", 200, EVENT)).contains("/limit");
    assertThat(violations("GET /timeseries?limit=0", "", 200, "{'items':[]}"))
        .contains("parameter limit");
    assertThat(violations("GET /timeseries?size=1", "", 200, "{'items':[]}"))
        .contains("size is unknown");
    assertThat(violations("POST /events/upsert", "{}", 200, "{}")).contains("not in the document");
  }

  @Test
  void aWrongReplyIsFound() {
    assertThat(violations("POST /events", "{'items':[{}]}", 201, "{'items':[{'id':1}]}"))
        .contains("reply 201", "createdTime");
    assertThat(violations("POST /events", "{'items':[{}]}", 200, EVENT)).contains("reply 200");
    assertThat(violations("POST /events", "{'items':[{}]}", 409, "{'message':'taken'}"))
        .contains("reply 409");
    assertThat(
            violations(
                "POST /timeseries",
                "{'items':[{}]}",
                409,
                "{'error':{'code':409,'message':'m','duplicated':[{'id':1}]}}"))
        .contains("/error/duplicated/0");
  }
}
