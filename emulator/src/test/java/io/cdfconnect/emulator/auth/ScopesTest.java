package io.cdfconnect.emulator.auth;

import static io.cdfconnect.emulator.Cdf.externalIds;
import static io.cdfconnect.emulator.Cdf.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ScopesTest {
  @RegisterExtension final Cdf cdf = new Cdf();
  private final Login login = cdf.project.login();
  private String dataSet;

  @BeforeEach
  void twoSpacesAndTwoClassicSeries() {
    cdf.post("/models/spaces", "{'items':[{'space':'mine'},{'space':'other'}]}");
    cdf.post("/models/instances", series("mine", "flow", ""));
    cdf.post("/models/instances", series("other", "level", ""));
    dataSet = cdf.post("/datasets", "{'items':[{'externalId':'pi'}]}").at("/items/0/id").asText();
    cdf.post(
        "/timeseries",
        "{'items':[{'externalId':'in','dataSetId':" + dataSet + "},{'externalId':'out'}]}");
    login.grantOnlyAsExtractor("mine", dataSet);
  }

  private static String series(String space, String externalId, String more) {
    return """
        {'items':[{'instanceType':'node','space':'%s','externalId':'%s','sources':[{
          'source':{'type':'view','space':'cdf_cdm','externalId':'CogniteTimeSeries','version':'v1'},
          'properties':{'type':'numeric'%s}}]}]}"""
        .formatted(space, externalId, more);
  }

  private int insert(String series) {
    String body = "{'items':[{" + series + ",'datapoints':[{'timestamp':1,'value':1}]}]}";
    return cdf.http("/timeseries/data", body).status();
  }

  @Test
  void aSpaceOutsideTheScopeIsInvisibleAlthoughItsInstancesCanBeWritten() {
    JsonNode spaces =
        cdf.http("/models/spaces/byids", "{'items':[{'space':'mine'},{'space':'cdf_cdm'}]}").tree();

    assertThat(spaces.findValuesAsText("space")).containsExactly("cdf_cdm");
    assertThat(cdf.http("/models/instances", series("mine", "new", "")).status()).isEqualTo(200);
    assertThat(cdf.http("/models/instances", series("other", "new", "")).status()).isEqualTo(403);
    assertThat(cdf.listed("/models/instances/list", "{}")).containsExactlyInAnyOrder("flow", "new");
  }

  @Test
  void aRelationNeedsTheRightToReadItsTarget() {
    String linked =
        series("mine", "flow", ",'unit':{'space':'cdf_cdm_units','externalId':'pressure:bar'}");
    assertThat(cdf.http("/models/instances", linked).status()).isEqualTo(200);

    login.scope("dataModelInstancesAcl:READ", "mine");

    assertThat(cdf.http("/models/instances", linked).status()).isEqualTo(403);
  }

  @Test
  void aClassicSeriesFollowsItsDataSetAndANodesSeriesItsSpace() {
    assertThat(insert("'externalId':'in'")).isEqualTo(200);
    assertThat(insert("'externalId':'out'")).isEqualTo(403);
    assertThat(insert("'instanceId':{'space':'other','externalId':'level'}")).isEqualTo(403);
    assertThat(cdf.http("/timeseries", "{'items':[{'externalId':'new'}]}").status()).isEqualTo(403);
    assertThat(cdf.listed("/timeseries/list", "{}")).contains("in").doesNotContain("out");
    String both = "{'items':[{'externalId':'in'},{'externalId':'out'}],'ignoreUnknownIds':true}";
    assertThat(externalIds(cdf.http("/timeseries/byids", both).tree().path("items")))
        .containsExactly("in");

    login.deny("timeSeriesAcl:WRITE");

    assertThat(insert("'instanceId':{'space':'mine','externalId':'flow'}")).isEqualTo(200);
    assertThat(insert("'externalId':'in'")).isEqualTo(403);
  }

  @Test
  void inspectionShowsEachScope() {
    login.grantAll().scope("dataModelsAcl:READ", "cdf_cdm").scope("eventsAcl:WRITE", dataSet);

    JsonNode shown =
        Cdf.send(
                cdf.at("/api/v1/token/inspect")
                    .header("authorization", "Bearer " + login.fixedToken()))
            .tree();

    assertThat(shown.findValues("dataModelsAcl"))
        .containsExactly(
            json("{'actions':['READ'],'scope':{'spaceIdScope':{'spaceIds':['cdf_cdm']}}}"),
            json("{'actions':['WRITE'],'scope':{'all':{}}}"));
    assertThat(shown.findValues("eventsAcl"))
        .contains(json("{'actions':['WRITE'],'scope':{'datasetScope':{'ids':[" + dataSet + "]}}}"));
  }

  @Test
  void aScopeThatWouldNotBeEnforcedIsRefused() {
    assertThatThrownBy(() -> login.scope("rawAcl:READ", "db"))
        .hasMessageContaining("cannot be limited");
  }
}
