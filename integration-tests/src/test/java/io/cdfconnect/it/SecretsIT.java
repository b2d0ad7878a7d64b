package io.cdfconnect.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SecretsIT {
  private static final String CLIENT_ID = "secrets-client";

  /** With characters that URLs and JSON escape, since an echo comes back in those spellings. */
  private static final String SECRET = "canary~8Q/z+\"x";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void neitherSecretNorTokenShowsAtTraceLevelEvenWhenTheyAreEchoed() {
    Login login = stack.sandbox().emulator().addLogin(CLIENT_ID, SECRET, stack.cdf().name());
    Worker worker =
        stack.useOwnWorker(
            new WorkerOptions().logLevel("TRACE").environment("CDF_CLIENT_SECRET", SECRET));
    ConnectClient connect = worker.connect();
    ConnectorConfig sink = fromEnvironment("datapoints-sink");
    ConnectorConfig source = fromEnvironment("datapoints-source");
    Map<String, String> shown = new LinkedHashMap<>();

    stack.start(sink, source);
    stack.cdf().faults().add(echoOfToken().on("/timeseries/data").times(1));
    stack
        .kafka()
        .produce(sink.get("topics"), List.of(reading("1767254400000"), reading("\"soon\"")));
    stack.awaitCommitted(sink);
    assertThat(stack.deadLetters(sink)).hasSize(1);
    shown.put("dead-letter headers", headers(sink));
    shown.put("a good validation", connect.validationReply(sink).toString());
    List<String> hidden = new ArrayList<>(login.tokens());

    login.refuseEchoingSecret(true).expireTokens();
    stack.kafka().produce(sink.get("topics"), List.of(reading("1767254401000")));
    for (ConnectorConfig connector : List.of(sink, source)) {
      String trace = connect.awaitFailure(connector.name());
      assertThat(trace).contains("invalid_client");
      shown.put("the status of " + connector.name(), trace);
      assertThat(connect.validate(connector)).isNotEmpty();
      shown.put(
          "the validation of " + connector.name(), connect.validationReply(connector).toString());
      shown.put(
          "the refusal of " + connector.name(),
          connect.send("POST", "/connectors", connector.named("again")).body());
    }
    shown.put(
        "configurations",
        connect.call("GET", "/connectors?expand=info&expand=status", null).toString());
    shown.put("the log", stack.log());
    assertThat(stack.log().lines().anyMatch(line -> line.contains(" TRACE "))).isTrue();
    assertThat(stack.worker().log().linesWith("Busy: Bearer [hidden]")).isNotEmpty();

    hidden.add("canary");
    hidden.add(base64(CLIENT_ID + ":" + SECRET));
    hidden.add(base64(CLIENT_ID + ":" + URLEncoder.encode(SECRET, UTF_8)));
    shown.forEach(
        (where, text) ->
            assertThat(
                    text.lines().filter(line -> hidden.stream().anyMatch(line::contains)).limit(5))
                .as("secrets in " + where)
                .isEmpty());

    // Of a secret written into the configuration, only the connectors' own lines are checked:
    // Jetty logs the first and last bytes of whatever is posted.
    login.refuseEchoingSecret(false);
    stack.start(source.named(stack.name("written")).with("cdf.auth.client.secret", SECRET));
    assertThat(worker.log().linesWith("(io.cdfconnect."))
        .noneMatch(line -> line.contains("canary"));
  }

  private static Fault echoOfToken() {
    Fault fault = Fault.status(503);
    return fault.when(
        request -> {
          fault.message("Busy: " + request.header("authorization"));
          return true;
        });
  }

  private ConnectorConfig fromEnvironment(String example) {
    return stack
        .example(example)
        .with("cdf.auth.client.id", CLIENT_ID)
        .with("cdf.auth.client.secret", "${env:CDF_CLIENT_SECRET}");
  }

  private String headers(ConnectorConfig sink) {
    StringBuilder text = new StringBuilder();
    for (Header header : stack.deadLetters(sink).get(0).message().record().headers()) {
      text.append(header.key()).append('=');
      text.append(header.value() == null ? "" : new String(header.value(), UTF_8)).append('\n');
    }
    return text.toString();
  }

  private static String reading(String timestamp) {
    return "{\"externalId\":\"pump-1.flow\",\"timestamp\":" + timestamp + ",\"value\":1}";
  }

  private static String base64(String text) {
    return Base64.getEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
  }
}
