package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.Cdf.externalIds;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoreModelTest {
  private static final String WRITE = "/models/instances";

  @RegisterExtension final Cdf cdf = new Cdf();

  @BeforeEach
  void space() {
    cdf.post("/models/spaces", "{'items':[{'space':'s'}]}");
  }

  private static String core(String view) {
    return "{'type':'view','space':'cdf_cdm','externalId':'%s','version':'v1'}".formatted(view);
  }

  private static String node(String view, String externalId, String properties) {
    return "{'items':[{'instanceType':'node','space':'s','externalId':'%s','sources':[{'source':%s,'properties':{%s}}]}]}"
        .formatted(externalId, core(view), properties);
  }

  private void asset(String externalId, String parent) {
    String link = "'parent':{'space':'s','externalId':'" + parent + "'}";
    cdf.post(WRITE, node("CogniteAsset", externalId, parent.isEmpty() ? "'name':'root'" : link));
  }

  private JsonNode propertiesOf(String asset) {
    return cdf.project.instances("cdf_cdm:CogniteAsset/v1").stream()
        .filter(node -> node.path("externalId").asText().equals(asset))
        .findFirst()
        .orElseThrow()
        .path("properties");
  }

  private List<String> path(String asset) {
    return externalIds(propertiesOf(asset).path("path"));
  }

  @Test
  void onlyAnEmptySpaceCanBeDeleted() {
    String space = "{\"items\":[{\"space\":\"s\"}]}";
    asset("plant", "");
    assertThat(cdf.project.call("POST", "/models/spaces/delete", space).status()).isEqualTo(400);

    cdf.post(
        "/models/instances/delete",
        "{'items':[{'instanceType':'node','space':'s','externalId':'plant'}]}");

    assertThat(cdf.project.post("/models/spaces/delete", space).path("items")).hasSize(1);
    assertThat(cdf.project.post("/models/spaces/byids", space).path("items")).isEmpty();
  }

  @Test
  void pathAndRootFollowTheParentsInAnyOrderOfWrites() {
    asset("pump", "line");
    asset("line", "north");
    assertThat(path("pump")).isEmpty();

    asset("north", "");
    assertThat(path("pump")).containsExactly("north", "line", "pump");

    asset("south", "");
    asset("line", "south");
    assertThat(path("pump")).containsExactly("south", "line", "pump");
    assertThat(propertiesOf("pump").at("/root/externalId").asText()).isEqualTo("south");

    asset("south", "pump");
    assertThat(path("line")).as("in a cycle").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "CogniteAsset, path",
    "CogniteAsset, root",
    "CogniteAsset, pathLastUpdatedTime",
    "CogniteFile, isUploaded",
    "CogniteFile, uploadedTime"
  })
  void aReadOnlyPropertyIsRefusedEvenAsNull(String view, String property) {
    assertThat(cdf.refused(400, WRITE, node(view, "a", "'" + property + "':null")).toString())
        .contains(property);
  }

  @Test
  void aSeriesIsNoAssetAndLinksOnlyToAUnitOfTheCatalog() {
    String linked =
        "'name':'t','type':'numeric','unit':{'space':'cdf_cdm_units','externalId':'%s'}";
    cdf.refused(400, WRITE, node("CogniteTimeSeries", "t", linked.formatted("pressure:none")));
    cdf.refused(400, "/timeseries", "{'items':[{'unitExternalId':'pressure:none'}]}");
    cdf.post(WRITE, node("CogniteTimeSeries", "t", linked.formatted("pressure:bar")));
    asset("site", "");

    assertThat(cdf.post("/timeseries/list", "{}").at("/items/0/unitExternalId").asText())
        .isEqualTo("pressure:bar");
    String through = "{'sources':[{'source':%s}]}";
    assertThat(cdf.listed("/models/instances/list", through.formatted(core("CogniteAsset"))))
        .containsExactly("site");
    assertThat(cdf.listed("/models/instances/list", through.formatted(core("CogniteUnit"))))
        .containsExactlyInAnyOrderElementsOf(externalIds(cdf.project.get("/units").path("items")))
        .contains("temperature:deg_c", "volume_flow_rate:m3-per-hr");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CogniteAsset", "CogniteEquipment", "CogniteActivity", "CogniteFile"})
  void aDataModelCanHoldAViewThatImplementsACoreView(String parent) {
    cdf.post(
        "/models/datamodels",
        """
        {'items':[{'space':'s','externalId':'Plant','version':'1','views':[
          {'space':'s','externalId':'Mine','version':'1','implements':[%s]}]}]}"""
            .formatted(core(parent)));

    JsonNode view = cdf.project.get("/models/datamodels?inlineViews=true").at("/items/0/views/0");

    assertThat(view.path("writable").asBoolean()).isTrue();
    assertThat(view.path("properties").fieldNames()).toIterable().contains("name", "sourceId");
  }

  @Test
  void aContainerIsTakenBackAsItWasReadAndListedByItsUse() {
    String one =
        "{'space':'s','externalId':'%s','usedFor':'%s','properties':{'p':{'type':{'type':'text'},'constraintState':{}}}}";
    cdf.post(
        "/models/containers",
        "{'items':[%s,%s]}".formatted(one.formatted("N", "node"), one.formatted("R", "record")));

    assertThat(externalIds(cdf.project.get("/models/containers").path("items")))
        .containsExactly("N");
    assertThat(
            externalIds(
                cdf.project.get("/models/containers?usedFor=node&usedFor=record").path("items")))
        .containsExactly("N", "R");
  }
}
