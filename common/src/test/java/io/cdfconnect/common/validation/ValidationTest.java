package io.cdfconnect.common.validation;

import static com.github.tomakehurst.wiremock.client.WireMock.jsonResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.cdfconnect.common.MockCdf.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.common.MockCdf;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValidationTest {
  @RegisterExtension static final MockCdf cdf = new MockCdf();
  private static final String INSPECT = "/api/v1/token/inspect";
  private static final String PROBE = MockCdf.PROJECT + "/timeseries";

  private static Map<String, String> errors(String... overrides) {
    Map<String, String> errors = new TreeMap<>();
    for (ConfigValue value :
        Validation.validate(MockCdf.DEFINITION, cdf.props(overrides)).configValues()) {
      if (!value.errorMessages().isEmpty()) {
        errors.put(value.name(), String.join("\n", value.errorMessages()));
      }
    }
    return errors;
  }

  private static void assertOnly(Map<String, String> errors, String key, String words) {
    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).contains(words);
  }

  private static void inspectShows(String project, String action) {
    cdf.answer(
        INSPECT,
        okJson(
            """
            {"subject":"s","projects":[{"projectUrlName":"%s","groups":[1]}],"capabilities":[
              {"StreamRecordsAcl":{"actions":["%s"],"scope":{"all":{}}},"projectScope":{"projects":["%s"]}},
              {"streamRecordsAcl":{"actions":["WRITE"],"scope":{"all":{}}},"projectScope":{"projects":["lab"]}}]}
            """
                .formatted(project, action, project)));
  }

  @BeforeEach
  void grantAccess() {
    inspectShows("plant", "WRITE");
  }

  @Test
  void aGoodConfigPasses() {
    assertThat(errors("cdf.property.flow", "${item.flow}")).isEmpty();
    assertThat(cdf.requests(INSPECT)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cdf.project | | cdf.project | Missing required
          cdf.project | '' | cdf.project | needs a value
          cdf.request.timeout.ms | soon | cdf.request.timeout.ms | Not a number
          cdf.compression | zstd | cdf.compression | gzip, none
          cdf.steam | x | cdf.steam | Did you mean cdf.stream?
          cdf.base.url | westeurope-1 | cdf.base.url | https://
          cdf.base.url | http://cdf.invalid | cdf.base.url | cdf.allow.insecure.http
          cdf.base.url | http://127.0.0.1.invalid | cdf.base.url | cdf.allow.insecure.http
          cdf.base.url | https://cdf.invalid/api/v1/projects/plant | cdf.base.url | without /api/v1
          cdf.auth.token.url | http://login.invalid/token | cdf.auth.token.url | unencrypted
          cdf.auth.client.secret | | cdf.auth.client.secret | The login needs
          cdf.auth.token | fixed | cdf.auth.token | not both
          cdf.proxy.username | plant | cdf.proxy.url | needed too
          cdf.proxy.url | http://me:pw@proxy.invalid | cdf.proxy.url | must not hold a user
          cdf.ssl.truststore.location | no-such-file | cdf.ssl.truststore.location | cannot read no-such-file
          """)
  void aMistakeIsShownOnItsKeyBeforeAnyCall(String key, String value, String blamed, String words) {
    assertOnly(errors(key, value), blamed, words);
    assertThat(cdf.server.getAllServeEvents()).isEmpty();
    assertThatThrownBy(() -> cdf.start(key, value))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aSecretUnderAMisspeltKeyIsNotSentBack() {
    assertThat(
            Validation.validate(MockCdf.DEFINITION, cdf.props("cdf.auth.secret", "canary-2"))
                .configValues()
                .toString())
        .contains("cdf.auth.secret")
        .doesNotContain("canary");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cdf.auth.client.secret", "cdf.base.url", "cdf.request.timeout.ms"})
  void anUnresolvedPlaceholderSkipsTheLiveCheck(String key) {
    assertThat(errors(key, "${vault:cdf:key}")).isEmpty();
    assertThat(cdf.server.getAllServeEvents()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cdf.auth.client.secret | ${env:CDF_CLIENT_SECRET} | ${env:CDF_CLIENT_SECRET}
          cdf.auth.token.url | https://login.invalid/${env:TENANT}/token | ${env:TENANT}
          cdf.request.timeout.ms | ${file:/etc/cdf.properties:ms} | ${file:/etc/cdf.properties:ms}
          cdf.property.site | ${item.area}-${my.vault:site} | ${my.vault:site}
          cdf.property.jq | ${dir:/programs:pumps} | ${dir:/programs:pumps}
          """)
  void aTaskNamesThePlaceholderThatNoProviderFilledIn(String key, String value, String named) {
    assertThatThrownBy(() -> cdf.start(key, value))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(key, named, "config.providers");
    assertThat(cdf.server.getAllServeEvents()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          cdf.property.id | ${topic}:${item.x}
          cdf.property.id | ${item['a:b']}
          cdf.property.id | ${header.ce:id}
          cdf.property.id | ${item.opc:tag}
          cdf.property.id | $${plain:text}
          cdf.property.jq | {id: "${site:a}"}
          cdf.auth.client.secret | x7${q:Z}k
          """)
  void templatesProgramsAndSecretsAreNotTakenForPlaceholders(String key, String value) {
    assertThat(errors(key, value)).isEmpty();
    assertThat(cdf.requests(INSPECT)).hasSize(1);
    assertThat(cdf.start(key, value).config().originals()).containsEntry(key, value);
  }

  @Test
  void anUnknownKeyThatIsCloseToNoneGetsNoSuggestion() {
    assertThat(errors("cdf.input.format", "json"))
        .containsExactly(
            Map.entry("cdf.input.format", "This connector has no key cdf.input.format."));
  }

  @Test
  void aRefusedLoginIsShownOnTheSecret() {
    cdf.answer(MockCdf.TOKEN, jsonResponse("{\"error\":\"invalid_client\"}", 401));

    assertOnly(errors(), "cdf.auth.client.secret", "invalid_client");
  }

  @Test
  void anOutageIsShownOnTheUrl() {
    cdf.answer(INSPECT, error(503, "down"));

    assertOnly(errors(), "cdf.base.url", "503");
  }

  @Test
  void aMissingCapabilityIsNamed() {
    inspectShows("plant", "READ");

    assertOnly(errors(), "cdf.project", "streamRecordsAcl:WRITE");
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 403})
  void aLoginThatMayNotInspectTokensPasses(int status) {
    cdf.answer(INSPECT, error(status, "no"));
    cdf.answer(PROBE, error(403, "no"));

    assertThat(errors()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 403, 404})
  void aWrongProjectIsShownOnTheProject(int status) {
    inspectShows("mill", "WRITE");
    cdf.answer(PROBE, error(status, "no"));

    assertThat(errors()).containsOnlyKeys("cdf.project");
  }

  @Test
  void aMissingResourceIsShownOnItsKey() {
    cdf.answer(MockCdf.PROJECT + "/streams/alarms", error(404, "Stream not found"));

    assertOnly(errors("cdf.stream", "alarms"), "cdf.stream", "Stream not found");
  }
}
