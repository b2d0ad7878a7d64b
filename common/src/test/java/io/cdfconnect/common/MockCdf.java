package io.cdfconnect.common;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.stubbing.Scenario;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.common.validation.Findings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** WireMock as CDF and token issuer, and a small connector definition to use against it. */
public final class MockCdf
    implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  public static final String PROJECT = "/api/v1/projects/plant";
  public static final String TOKEN = "/token";
  public static final String SECRET = "canary/1 \"~&";

  public static final ConnectorDefinition DEFINITION =
      new ConnectorDefinition() {
        @Override
        public Budget budget() {
          return new Budget("things", 8);
        }

        @Override
        public void defineKeys(ConfigDef def) {
          new KeyGroup(def, "Things")
              .key("cdf.stream", ConfigDef.Type.STRING, "Stream")
              .define("A stream.");
        }

        @Override
        public List<String> keyPrefixes() {
          return List.of("cdf.property.");
        }

        @Override
        public List<Capability> capabilities(AbstractConfig config) {
          return List.of(Capability.write("streamRecordsAcl"));
        }

        @Override
        public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
          String stream = config.getString("cdf.stream");
          if (stream != null) {
            findings.check("cdf.stream", () -> client.send(CdfRequest.get("/streams/{}", stream)));
          }
        }
      };

  public final WireMockServer server =
      new WireMockServer(options().bindAddress("127.0.0.1").dynamicPort().containerThreads(40));
  private final List<TaskRuntime> started = new ArrayList<>();

  @Override
  public void beforeAll(ExtensionContext context) {
    server.start();
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    server.resetAll();
    answer(TOKEN, token("first-token", 3600));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    started.forEach(TaskRuntime::close);
    started.clear();
  }

  @Override
  public void afterAll(ExtensionContext context) {
    server.stop();
  }

  public static ResponseDefinitionBuilder token(String value, Object expiresIn) {
    return okJson("{\"access_token\":\"%s\",\"expires_in\":%s}".formatted(value, expiresIn));
  }

  public static ResponseDefinitionBuilder error(int status, String message) {
    return WireMock.jsonResponse(
            "{\"error\":{\"code\":%s,\"message\":\"%s\"}}".formatted(status, message), status)
        .withHeader("x-request-id", "req-7");
  }

  /** Gives the replies in turn, and the last one from then on. */
  public void answer(String path, ResponseDefinitionBuilder... replies) {
    String scenario = UUID.randomUUID().toString();
    for (int i = 0; i < replies.length; i++) {
      server.stubFor(
          any(urlPathEqualTo(path))
              .inScenario(scenario)
              .whenScenarioStateIs(i == 0 ? Scenario.STARTED : "step " + i)
              .willSetStateTo(i + 1 < replies.length ? "step " + (i + 1) : null)
              .willReturn(replies[i]));
    }
  }

  public List<LoggedRequest> requests(String path) {
    return server.findAll(anyRequestedFor(urlPathEqualTo(path)));
  }

  public String url() {
    return "http://127.0.0.1:" + server.port();
  }

  /** A working config. The overrides are keys and values in turn; a null value removes its key. */
  public Map<String, String> props(String... overrides) {
    Map<String, String> props = new HashMap<>();
    props.put("name", "things");
    props.put("cdf.base.url", url());
    props.put("cdf.project", "plant");
    props.put("cdf.auth.client.id", "client");
    props.put("cdf.auth.client.secret", SECRET);
    props.put("cdf.auth.token.url", url() + TOKEN);
    for (int i = 0; i < overrides.length; i += 2) {
      String value = overrides[i + 1];
      props.compute(overrides[i], (key, old) -> value);
    }
    return props;
  }

  public TaskRuntime start(String... overrides) {
    TaskRuntime runtime = new TaskRuntime(DEFINITION, props(overrides));
    started.add(runtime);
    return runtime;
  }
}
