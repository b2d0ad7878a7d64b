package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.demo.PlantModel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an operator learns from the worker's validate endpoint, before a connector starts. */
class ValidationIT {
  @RegisterExtension final Stack stack = new Stack();

  @BeforeEach
  void createWhatTheExamplesName() {
    EmulatedProject cdf = stack.cdf();
    PlantModel.pumps(cdf);
    PlantModel.alarms(cdf, false);
    cdf.post("/raw/dbs", "{\"items\":[{\"name\":\"plant\"}]}");
    cdf.post("/raw/dbs/plant/tables", "{\"items\":[{\"name\":\"lab-samples\"}]}");
  }

  private Map<String, List<String>> errors(ConnectorConfig connector) {
    return stack.connect().validate(connector);
  }

  /** The capabilities are those of the table in docs/operations.md. */
  @ParameterizedTest
  @CsvSource({
    "datapoints-sink, timeSeriesAcl:WRITE",
    "records-sink, streamRecordsAcl:WRITE streamsAcl:READ dataModelsAcl:READ",
    "instances-sink, dataModelInstancesAcl:WRITE dataModelsAcl:READ",
    "events-sink, eventsAcl:WRITE",
    "raw-sink, rawAcl:WRITE",
    "datapoints-source, timeSeriesSubscriptionsAcl:READ timeSeriesSubscriptionsAcl:WRITE timeSeriesAcl:READ",
    "records-source, streamRecordsAcl:READ streamsAcl:READ dataModelsAcl:READ",
    "instances-source, dataModelInstancesAcl:READ dataModelsAcl:READ",
    "events-source, eventsAcl:READ",
    "catalog-source, assetsAcl:READ timeSeriesAcl:READ",
    "raw-source, rawAcl:READ"
  })
  void anExamplePassesWithTheLeastRightsAndAMissingOneIsNamed(String example, String rights) {
    ConnectorConfig connector = stack.example(example);
    String[] least = rights.split(" ", -1);

    stack.cdf().login().grantOnly("projectsAcl:LIST", "groupsAcl:LIST");
    assertThat(errors(connector).toString()).contains(least[0]);

    stack.cdf().login().grantAll().grantOnly(least).denyInspection();
    assertThat(errors(connector)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "datapoints-sink, cdf.project, no-such-project, cdf.project",
    "datapoints-sink, cdf.auth.client.secret, wrong, refused the login",
    "datapoints-sink, cdf.data.set, nowhere, nowhere",
    "datapoints-sink, cdf.external.id, ${valeu.tag}, valeu",
    "datapoints-sink, cdf.linger, 5, Did you mean cdf.linger.ms?",
    "records-sink, cdf.stream, nowhere, nowhere",
    "records-sink, cdf.on.delete, delete, immutable",
    "instances-sink, cdf.view, plant:Valve/v1, Valve",
    "records-source, cdf.containers, plant:Valve, Valve",
    "instances-source, cdf.views, plant:Pump/v9, v9",
    "raw-source, value.converter, org.apache.kafka.connect.converters.ByteArrayConverter, ByteArrayConverter cannot",
    "events-source, cdf.filter, {\"nonsense\":{}}, nonsense",
    "catalog-source, kafka.topic, one-topic, ${resource}",
    "raw-source, cdf.raw.tables, nowhere, nowhere"
  })
  void aMistakeIsShownOnItsKey(String example, String key, String value, String words) {
    Map<String, List<String>> errors = errors(stack.example(example).with(key, value));

    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).singleElement().asString().contains(words);
  }

  @Test
  void aConnectorWithAMisspeltKeyIsNotCreated() {
    ConnectorConfig sink = stack.example("raw-sink").with("cdf.raw.tabel", "samples");

    assertThatThrownBy(() -> stack.connect().create(sink))
        .hasMessageContaining("Did you mean cdf.raw.table?");
    assertThat(stack.connect().connectors()).doesNotContain(sink.name());
  }

  @Test
  void validationCreatesNothing() {
    assertThat(errors(stack.example("datapoints-source"))).isEmpty();
    assertThat(errors(stack.example("raw-sink").with("cdf.raw.database", "new"))).isEmpty();

    assertThat(stack.cdf().get("/timeseries/subscriptions").path("items")).isEmpty();
    assertThat(stack.cdf().get("/raw/dbs").findValuesAsText("name")).containsExactly("plant");
  }

  @Test
  void aFormGetsGroupsDisplayNamesAndChoices() {
    JsonNode reply = stack.connect().validationReply(stack.example("instances-sink"));
    List<JsonNode> own =
        reply
            .path("configs")
            .valueStream()
            .filter(key -> key.at("/definition/name").asText().startsWith("cdf."))
            .toList();

    assertThat(own)
        .map(key -> key.at("/definition/group").textValue())
        .doesNotContainNull()
        .contains("CDF connection");
    assertThat(own)
        .map(key -> key.at("/definition/display_name").asText())
        .noneMatch(name -> name.startsWith("cdf."));
    assertThat(own)
        .filteredOn(key -> key.at("/definition/name").asText().equals("cdf.write.mode"))
        .map(key -> key.at("/value/recommended_values").toString())
        .containsExactly("[\"patch\",\"replace\"]");
  }
}
