package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the {@code cdf.series.*} keys give a series that the sink creates. */
class SeriesDetailsTest {
  private static final String CLASSIC = "cdf.space=";
  private static final String NODES = "cdf.space=plant";
  private static final String CORE_SERIES = "cdf_cdm:CogniteTimeSeries/v1";
  private static final String[] TEMPLATES = {
    "cdf.series.name=${item.tag} of ${item.pump}",
    "cdf.series.description=${item.about}",
    "cdf.series.unit=${item.eu}",
    "cdf.series.unit.external.id=${item.unitId}",
    "cdf.series.is.step=${item.step}",
    "cdf.series.asset=${item.pump}"
  };
  private static final String FULL =
      "'tag':'Temp','pump':'p1','about':'Bearing','eu':'degC','unitId':'temperature:deg_c','step':true";

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();

  @BeforeEach
  void assets() {
    cdf.project.behaviour().syncerLag(Duration.ZERO);
    cdf.post("/assets", "{'externalId':'p1','name':'P1'}");
    node("plant", "p1", "CogniteAsset", "'name':'P1'");
  }

  private void node(String space, String externalId, String view, String properties) {
    cdf.post(
        "/models/instances",
        """
        {'instanceType':'node','space':'%s','externalId':'%s','sources':[{'properties':{%s},
          'source':{'type':'view','space':'cdf_cdm','externalId':'%s','version':'v1'}}]}"""
            .formatted(space, externalId, properties, view));
  }

  private static String reading(String series, String fields) {
    return "{'externalId':'%s','timestamp':@1,'value':1,%s}".formatted(series, fields);
  }

  private JsonNode properties(String view, String externalId) {
    return cdf.project.instances(view).stream()
        .filter(node -> node.path("externalId").asText().equals(externalId))
        .findFirst()
        .orElseThrow()
        .path("properties");
  }

  /** The series as the time series API shows it, be it classic or that of a node. */
  private ObjectNode series(String externalId) {
    String both =
        "{'ignoreUnknownIds':true,'items':[{'externalId':'%s'},{'instanceId':{'space':'plant','externalId':'%1$s'}}]}";
    return (ObjectNode)
        cdf.project.post("/timeseries/byids", json(both.formatted(externalId))).at("/items/0");
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, NODES})
  void theTemplatesDescribeANewSeries(String kind) {
    assertThat(cdf.set(TEMPLATES).set(kind).write(reading("t", FULL))).isEmpty();

    assertThat(series("t").retain("name", "description", "unit", "unitExternalId", "isStep"))
        .isEqualTo(
            tree(
                """
                {'name':'Temp of p1','description':'Bearing','unit':'degC',
                 'unitExternalId':'temperature:deg_c','isStep':true}"""));
    assertThat(cdf.warnings()).isEmpty();
  }

  @Test
  void aClassicSeriesGetsItsAssetAndMetadata() {
    cdf.set(
        "cdf.series.asset=${item.pump}",
        "cdf.series.metadata.topic=from ${item.tag}",
        "cdf.series.metadata.none=${item.none}");

    cdf.write(reading("t", FULL));

    assertThat(series("t").path("assetId")).isEqualTo(cdf.project.get("/assets").at("/items/0/id"));
    assertThat(series("t").path("metadata")).isEqualTo(tree("{'topic':'from Temp'}"));
  }

  @Test
  void aNodeIsLinkedToThoseOfItsAssetsThatExistInAnotherSpace() {
    cdf.post("/models/spaces", "{'space':'assets'}");
    node("assets", "a", "CogniteAsset", "'name':'A'");
    node("assets", "no-asset", "CogniteEquipment", "'name':'E'");

    cdf.set(NODES, "cdf.series.asset=assets:${item.all}")
        .write(reading("t", "'all':['a','no-asset','b']"));

    assertThat(properties(CORE_SERIES, "t").path("assets"))
        .isEqualTo(tree("[{'space':'assets','externalId':'a'}]"));
    assertThat(cdf.warnings()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, NODES})
  void anUnknownUnitOrAssetCostsTheLinkAndOneWarning(String kind) {
    String unknown = "'tag':'T','pump':'p9','unitId':'pressure:none'";
    String all =
        IntStream.range(0, 300)
            .mapToObj(i -> reading("s" + i, i == 0 ? FULL : unknown))
            .toList()
            .toString();

    assertThat(cdf.set(TEMPLATES).set(kind).write(all)).isEmpty();

    assertThat(cdf.project.count("datapoints")).isEqualTo(300);
    assertThat(series("s0").has("unitExternalId")).isTrue();
    assertThat(series("s1").retain("name", "unitExternalId", "assetId"))
        .isEqualTo(tree("{'name':'T of p9'}"));
    assertThat(cdf.project.instances("cdf_cdm:CogniteAsset")).hasSize(1);
    assertThat(cdf.warnings())
        .satisfiesExactly(
            unit -> assertThat(unit).contains("cdf.series.unit.external.id", "pressure:none"),
            asset -> assertThat(asset).contains("cdf.series.asset", "p9"));
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, NODES})
  void anUnfitOrMissingValueIsLeftOutAndTheRestIsKept(String kind) {
    String text = "{'externalId':'s','timestamp':@1,'value':'on','unitId':'pressure:bar'}";

    assertThat(
            cdf.set(TEMPLATES)
                .set(kind)
                .write(
                    reading("t", "'step':'often','eu':'" + "x".repeat(33) + "','about':'Kept'"),
                    text))
        .isEmpty();

    assertThat(series("t").retain("name", "description", "unit", "isStep"))
        .isEqualTo(tree("{'name':'t','description':'Kept','isStep':false}"));
    assertThat(series("s").has("unitExternalId")).as("a string series has no unit").isFalse();
    assertThat(cdf.warnings()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, NODES})
  void aSeriesWhoseDetailsCdfRefusesIsCreatedWithoutThem(String kind) {
    cdf.project.faults().add(Fault.status(400).whenBodyContains("Odd"));

    assertThat(
            cdf.set(TEMPLATES)
                .set(kind)
                .write(reading("a", "'about':'Odd'"), reading("b", "'about':'Fine'")))
        .isEmpty();

    assertThat(cdf.project.count("datapoints")).isEqualTo(2);
    assertThat(series("a").has("description")).isFalse();
    assertThat(series("b").path("description").asText()).isEqualTo("Fine");
    assertThat(cdf.warnings()).anyMatch(warning -> warning.contains("only a name"));
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, NODES})
  void anExistingSeriesIsNeitherChangedNorLookedAt(String kind) {
    cdf.set(kind).write(reading("t", FULL));
    JsonNode before = series("t");
    cdf.project.resetStats();

    cdf.set(TEMPLATES).write(reading("t", FULL));

    assertThat(series("t")).isEqualTo(before);
    assertThat(cdf.project.stats("/**").calls())
        .isEqualTo(cdf.project.stats("/timeseries/data").calls());
  }

  @Test
  void aNodeWhoseSeriesHasNotAppearedYetIsNotPatched() {
    node("plant", "t", "CogniteTimeSeries", "'type':'numeric','name':'Theirs'");
    JsonNode before = properties(CORE_SERIES, "t");
    String missing =
        "{'error':{'code':400,'message':'Time series not found','missing':[{'instanceId':{'space':'plant','externalId':'t'}}]}}";
    cdf.project.faults().add(Fault.status(400).body(json(missing)).on("/timeseries/data").times(1));

    assertThat(cdf.set(TEMPLATES).set(NODES).write(reading("t", FULL))).isEmpty();

    assertThat(cdf.project.stats("/models/instances").calls()).isPositive();
    assertThat(properties(CORE_SERIES, "t")).isEqualTo(before);
  }

  @Test
  void aNodeThatIsNoSeriesYetGetsOnlyItsType() {
    assertThat(cdf.set(TEMPLATES).set(NODES).write(reading("p1", FULL))).isEmpty();

    assertThat(properties(CORE_SERIES, "p1"))
        .isEqualTo(tree("{'name':'P1','type':'numeric','isStep':false}"));
    assertThat(cdf.project.datapoints("plant", "p1")).hasSize(1);
  }

  @Test
  void aSeriesThatIsDeletedComesBackWithItsDetails() {
    cdf.set(TEMPLATES).write(reading("t", FULL));
    cdf.post("/timeseries/delete", "{'externalId':'t'}");

    cdf.write(reading("t", FULL));

    assertThat(series("t").path("unit").asText()).isEqualTo("degC");
  }

  @Test
  void aViewThatExtendsCogniteTimeSeriesGetsItsOwnProperties() {
    sensorView();
    node("plant", "e1", "CogniteEquipment", "'name':'E1'");
    cdf.set(
        NODES,
        "cdf.series.view=plant:Sensor/v1",
        "cdf.series.unit=bar",
        "cdf.series.property.line=${item.line}",
        "cdf.series.property.installed=${item.timestamp}",
        "cdf.series.property.equipment=${item.motor}");

    assertThat(cdf.validate()).isEmpty();
    assertThat(
            cdf.write(
                reading("a", "'line':'7','motor':'e1'"), reading("b", "'line':8,'motor':'e2'")))
        .isEmpty();

    assertThat(properties("plant:Sensor/v1", "a"))
        .isEqualTo(
            tree(
                """
                {'name':'a','type':'numeric','isStep':false,'sourceUnit':'bar','line':7,
                 'installed':'2026-03-04T12:00:00.001+00:00','equipment':[{'space':'plant','externalId':'e1'}]}"""));
    assertThat(properties("plant:Sensor/v1", "b").has("equipment")).isFalse();
    assertThat(cdf.warnings()).singleElement().asString().contains("plant:e2");
  }

  private void sensorView() {
    cdf.model
        .container("Sensor", "node", "line int32!", "installed timestamp")
        .view("Own", "v1", "Sensor");
    cdf.post(
        "/models/views",
        """
        {'space':'plant','externalId':'Sensor','version':'v1','implements':[
          {'type':'view','space':'cdf_cdm','externalId':'CogniteTimeSeries','version':'v1'},
          {'type':'view','space':'plant','externalId':'Own','version':'v1'}]}""");
  }

  @Test
  void aNamedFormatsUnitNeedsNoKeyAndPlainJsonsIsOrdinaryData() {
    cdf.write(reading("plain", "'unit':'Unit 3'"));
    cdf.write(
        List.of("[{'n':'t','u':'Cel','t':1772625600,'v':20}]"), "cdf.input.format=senml", NODES);

    assertThat(series("plain").has("unit")).isFalse();
    assertThat(properties(CORE_SERIES, "t").path("sourceUnit").asText()).isEqualTo("Cel");
  }

  @Test
  void aWideRowNamesEachSeriesAndMakesNoneOfAFieldThatATemplateReads() {
    cdf.set(
        "cdf.value.fields=*",
        "cdf.external.id=x.${field}",
        "cdf.series.name=${field} at ${item.site}");

    cdf.write("{'timestamp':@1,'site':'North','flow':1,'rpm':2}");

    assertThat(cdf.project.count("timeseries")).isEqualTo(2);
    assertThat(series("x.rpm").path("name").asText()).isEqualTo("rpm at North");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cdf.series.is.step=step                                  | cdf.series.is.step         | true, false
          cdf.series.metadata.a=${itme.a}                          | cdf.series.metadata.a      | itme
          cdf.series.unit=bar;cdf.create.missing=false             | cdf.series.unit            | creates none
          cdf.series.metadata.a=b;cdf.space=plant                  | cdf.series.metadata.a      | classic
          cdf.series.property.a=b;cdf.external.id=${item.a}        | cdf.series.property.a      | cdf.space
          cdf.series.view=Sensor                                   | cdf.series.view            | space:externalId/version
          cdf.series.view=plant:None/v1                            | cdf.series.view            | does not exist
          cdf.series.view=plant:Own/v1                             | cdf.series.view            | implement cdf_cdm:CogniteTimeSeries/v1
          cdf.series.view=plant:Sensor/v1                          | cdf.series.view            | cdf.series.property.line
          cdf.series.property.sourceid=a                           | cdf.series.property.sourceid | Did you mean sourceId?
          cdf.series.property.type=string                          | cdf.series.property.type   | cannot set
          """)
  void aMistakeIsShownOnItsKey(String settings, String key, String hint) {
    sensorView();

    Map<String, String> errors = cdf.validate(settings.split(";", -1));

    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).contains(hint);
  }
}
