package io.cdfconnect.sink.routes;

import static io.cdfconnect.sink.routes.Topics.route;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.cdfconnect.sink.CdfInstancesSinkConnector;
import io.cdfconnect.sink.EmulatedSink;
import java.util.List;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteValidationTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.instances();

  @BeforeEach
  void twoRoutes() {
    sink.model
        .container("Pump", "all", "name text")
        .container("Valve", "all", "open boolean")
        .view("Pump", "v1", "Pump")
        .view("Valve", "v1", "Valve");
    route(sink, "pumps", "pumps", "view=plant:Pump/v1");
    route(sink, "valves", "valves", "view=plant:Valve/v1");
  }

  @Test
  void theReplyListsEveryKeyOfEveryRoute() {
    sink.set("topics=pumps, valves", "cdf.routes.pumps.property.name=${key}");

    List<ConfigValue> reply = new CdfInstancesSinkConnector().validate(sink.config).configValues();

    assertThat(reply).allMatch(value -> value.errorMessages().isEmpty());
    assertThat(reply)
        .extracting(ConfigValue::name)
        .contains(
            "cdf.routes.pumps.topics", "cdf.routes.pumps.property.name", "cdf.routes.valves.jq")
        .doesNotContain("cdf.routes.pumps.project", "cdf.routes.pumps.linger.ms");
    assertThat(reply)
        .filteredOn(value -> value.name().equals("cdf.routes.valves.on.delete"))
        .flatExtracting(ConfigValue::recommendedValues)
        .containsExactly("ignore", "delete", "fail");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cdf.routes=pumps,valves,pumps             | listed twice
          cdf.routes=pumps,val.ves                  | letters, digits
          cdf.routes.pumps.topics=                  | Missing required
          cdf.routes.pumps.topics=*pumps            | expected a regular expression
          cdf.routes.pumps.topics=a,b               | no topic has a comma
          cdf.routes.pumps.on.delete=maybe          | expected one of ignore, delete, fail
          cdf.routes.pumps.auto.create.nodes=2      | true or false
          cdf.routes.pumps.jq=.[                    | cdf.routes.pumps.jq
          cdf.routes.pumps.veiw=x                   | Did you mean cdf.routes.pumps.view?
          cdf.routes.pumps.cdf.view=x               | Did you mean cdf.routes.pumps.view?
          cdf.routes.pmups.view=x                   | does not list. Did you mean pumps?
          cdf.routes.pumps.linger.ms=5              | Set cdf.linger.ms for the whole connector
          cdf.routes.pumps.auth.client.secret=x     | Set cdf.auth.client.secret for the whole
          cdf.routes.pumps.view=                    | either cdf.routes.pumps.view or cdf.routes.pumps.containers
          cdf.routes.pumps.csv.columns=a            | needs cdf.routes.pumps.input.format=csv
          cdf.routes.pumps.view=plant:Pump/v9       | Route pumps: The view plant:Pump/v9 does not exist
          cdf.routes.valves.property.name=x         | Route valves:
          cdf.routes.valves.space=nowhere           | Route valves: The space nowhere does not exist
          cdf.space=nowhere                         | Routes pumps, valves: The space nowhere
          """)
  void aMistakeStandsOnItsOwnKeyAlone(String setting, String message) {
    String key = setting.split("=", 2)[0];

    assertThat(sink.validate(setting))
        .containsOnlyKeys(key)
        .extractingByKey(key, STRING)
        .contains(message);
  }

  @Test
  void anInheritedKeyThatDoesNotFitARouteIsUnsetByAnEmptyValue() {
    sink.set("cdf.property.name=${key}");
    assertThat(sink.validate())
        .containsOnlyKeys("cdf.routes.valves.property.name")
        .extractingByKey("cdf.routes.valves.property.name", STRING)
        .contains("an empty cdf.routes.valves.property.name unsets it");

    sink.config.put("cdf.routes.valves.property.name", "");
    assertThat(sink.validate()).isEmpty();
  }

  @Test
  void aListedTopicNeedsARouteOrATargetOfTheConnectorsOwn() {
    assertThat(sink.validate("topics=pumps,old.pumps").get("cdf.routes"))
        .contains("No route matches the topic old.pumps", "set cdf.view or cdf.containers");
    assertThat(sink.validate("topics=pumps,old.pumps", "cdf.view=plant:Pump/v1")).isEmpty();
    assertThat(sink.validate("topics=pumps,old.pumps", "cdf.view=plant:Pump/v9"))
        .containsOnlyKeys("cdf.view");
    assertThat(sink.validate("topics=old.pumps", "transforms=rename")).isEmpty();
    assertThat(sink.validate("topics.regex=.*")).isEmpty();
  }

  @Test
  void aRouteThatMatchesNoListedTopicIsLogged() {
    sink.set("topics=pumps").write(new Topics().message("pumps", "a", "{'name':'x'}"));

    assertThat(sink.warnings())
        .singleElement(as(STRING))
        .startsWith("cdf.routes.valves.topics matches none");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cdf.routes",
        "cdf.routes.pumps.topics",
        "cdf.routes.pumps.view",
        "cdf.routes.pumps.jq",
        "cdf.routes.pumps.property.name",
        "cdf.property.name"
      })
  void aConfigProvidersPlaceholderPassesValidationAndStopsAStart(String key) {
    sink.config.put("cdf.routes.valves.property.name", "");
    sink.set(key + "=${env:LATER}");

    assertThat(sink.validate()).isEmpty();
    assertThat(sink.project.stats("/models/views/byids").calls()).isZero();
    assertThatThrownBy(sink::start).hasMessageContaining(key + " still holds ${env:LATER}");
  }
}
