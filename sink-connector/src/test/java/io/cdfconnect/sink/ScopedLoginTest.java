package io.cdfconnect.sink;

import static io.cdfconnect.sink.EmulatedSink.T;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.auth.Login;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Logins whose capabilities are limited to some spaces, as those of real projects are. */
class ScopedLoginTest {
  private static final String READING = "{'externalId':'flow','timestamp':@1,'value':1}";

  @RegisterExtension final EmulatedSink points = EmulatedSink.datapoints("cdf.space=plant");

  @RegisterExtension
  final EmulatedSink nodes = EmulatedSink.instances("cdf.view=cdf_cdm:CogniteEquipment/v1");

  private final Login login = points.project.login();

  @Test
  void anExtractorsLoginWritesToASpaceThatItCannotSee() {
    login.grantOnlyAsExtractor("plant");
    nodes.project.login().grantOnlyAsExtractor("plant");

    assertThat(points.validate()).isEmpty();
    assertThat(nodes.validate()).isEmpty();
    assertThat(points.write(READING)).isEmpty();
    assertThat(nodes.write("{'externalId':'pump','name':'Pump'}")).isEmpty();

    assertThat(points.project.datapoints("plant", "flow")).hasSize(1);
    assertThat(nodes.project.count("instances")).isEqualTo(1);
  }

  @Test
  void aRefusalAboutAnotherSpaceDoesNotCondemnTheInvisibleOne() {
    nodes.project.login().scope("dataModelsAcl:READ", "cdf_cdm").deny("dataModelsAcl:WRITE");

    assertThat(
            nodes.write(
                "{'externalId':'a','asset':{'space':'plant-2','externalId':'x'}}",
                "{'externalId':'b','name':'B'}"))
        .singleElement()
        .asString()
        .contains("plant-2");
    assertThat(nodes.project.count("instances")).isEqualTo(1);
  }

  @Test
  void anInvisibleSpaceFailsTheTaskOnceCdfSaysThatItDoesNotExist() {
    login.grantOnlyAsExtractor("gone");
    nodes.project.login().grantOnlyAsExtractor("gone");

    assertThat(points.set("cdf.space=gone").failure(READING)).contains("space gone does not exist");
    assertThat(nodes.set("cdf.space=gone").failure("{'externalId':'pump','name':'Pump'}"))
        .contains("space gone does not exist");
  }

  @Test
  void validationNamesASpaceThatNoScopeCovers() {
    login
        .grantOnly(
            "projectsAcl:LIST",
            "groupsAcl:LIST",
            "dataModelsAcl:READ",
            "dataModelInstancesAcl:WRITE")
        .scope("dataModelsAcl:READ", "cdf_cdm")
        .scope("dataModelInstancesAcl:WRITE", "plant");

    assertThat(points.validate()).isEmpty();
    assertThat(points.validate("cdf.space=plnat").get("cdf.space")).contains("plnat", "scope");
  }

  @Test
  void seriesByInstanceIdNeedNoTimeSeriesAcl() {
    login.deny("timeSeriesAcl:READ", "timeSeriesAcl:WRITE");

    assertThat(points.validate()).isEmpty();
    assertThat(points.write(READING)).isEmpty();
    assertThat(points.project.datapoints("plant", "flow").get(0).timestamp()).isEqualTo(T + 1);
    assertThat(points.validate("cdf.space=", "cdf.external.id=${item.tag}").get("cdf.project"))
        .contains("needs timeSeriesAcl:WRITE in");
  }

  @Test
  void aForbiddenInsertNamesBothCapabilities() {
    login.grantOnlyAsExtractor("elsewhere");

    assertThat(points.failure(READING))
        .contains("timeSeriesAcl:WRITE or dataModelInstancesAcl:WRITE");
  }
}
