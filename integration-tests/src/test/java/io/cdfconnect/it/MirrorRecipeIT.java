package io.cdfconnect.it;

import static io.cdfconnect.it.MirroredModel.AWKWARD_ID;
import static io.cdfconnect.it.MirroredModel.everyType;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.it.avro.Avro;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs docs/recipes/mirror.md from its files: source, topic and sink, with no mapping. */
class MirrorRecipeIT {
  @RegisterExtension final Stack stack = new Stack();

  private final List<ConnectorConfig> sinks = new ArrayList<>();
  private EmulatedProject target;

  @BeforeEach
  void createTarget() {
    target = stack.sandbox().emulator().newProject();
  }

  @AfterEach
  void removeTarget() {
    stack.sandbox().emulator().removeProject(target.name());
  }

  @Test
  void nodesEdgesAndRecordsCompareEqualThroughJsonWithoutSchemas() {
    mirrorTheModel(UnaryOperator.identity());
  }

  @Test
  void nodesEdgesAndRecordsCompareEqualThroughJsonWithSchemas() {
    mirrorTheModel(
        connector ->
            connector
                .with("key.converter.schemas.enable", true)
                .with("value.converter.schemas.enable", true));
  }

  @Test
  void nodesEdgesAndRecordsCompareEqualThroughAvro() throws IOException {
    mirrorTheModel(new Avro(stack)::convert);
  }

  @Test
  void aHierarchyInAViewThatImplementsCogniteAssetComparesEqual() {
    List.of(stack.cdf(), target).forEach(MirrorRecipeIT::createAssetView);
    writeAsset("pump-1", "'parent':{'space':'plant','externalId':'line'},'ratedFlow':120");
    writeAsset("line", "'parent':{'space':'plant','externalId':'north'}");
    writeAsset("north", "'tags':['site']");
    writeAsset("south", "'description':'The new site'");
    start(UnaryOperator.identity(), "nodes");
    awaitEqual(MirrorRecipeIT::hierarchy);

    writeAsset("line", "'parent':{'space':'plant','externalId':'south'}");

    awaitEqual(MirrorRecipeIT::hierarchy);
    assertThat(hierarchy(target).get("pump-1").path("path").findValuesAsText("externalId"))
        .containsExactly("south", "line", "pump-1");
    assertNothingRefused();
  }

  @Test
  void datapointsEventsAndRowsCompareEqual() {
    post(stack.cdf(), "/timeseries", "{'externalId':'pump-1.flow'}");
    post(
        stack.cdf(),
        "/timeseries/data",
        """
        {'externalId':'pump-1.flow','datapoints':[{'timestamp':-5,'value':0.1},
          {'timestamp':1,'value':2},{'timestamp':2,'value':'NaN','status':{'symbol':'Bad'}}]}""");
    // So that the asset's numeric id differs between the projects.
    post(target, "/assets", "{'externalId':'other','name':'Other'}");
    long asset = createAsset(stack.cdf());
    long copiedAsset = createAsset(target);
    post(
        stack.cdf(),
        "/events",
        "{'externalId':'wo-1','startTime':5,'metadata':{'a':'1'},'assetIds':[%d]}"
            .formatted(asset));
    writeRow("{'key':'s/1','columns':{'n':123456789012345678901234.5,'none':null}}");

    start(UnaryOperator.identity(), "datapoints", "events", "raw");
    awaitEqual(project -> project.datapoints("pump-1.flow"));
    post(
        stack.cdf(),
        "/timeseries/data/delete",
        "{'externalId':'pump-1.flow','inclusiveBegin':1,'exclusiveEnd':2}");
    post(stack.cdf(), "/events/update", "{'externalId':'wo-1','update':{'type':{'set':'repair'}}}");
    writeRow("{'key':'s/2','columns':{'ph':7}}");

    awaitEqual(project -> project.datapoints("pump-1.flow"));
    awaitEqual(project -> project.rows("plant", "lab-samples"));
    awaitEqual(project -> project.events().stream().map(MirrorRecipeIT::portable).toList());
    assertThat(target.datapoints("pump-1.flow")).hasSize(2);
    assertThat(target.rows("plant", "lab-samples")).hasSize(2);
    assertThat(target.events().get(0).at("/assetIds/0").asLong()).isEqualTo(copiedAsset);
    assertNothingRefused();
  }

  private void mirrorTheModel(UnaryOperator<ConnectorConfig> converters) {
    MirroredModel original = new MirroredModel(stack.cdf());
    MirroredModel copy = new MirroredModel(target);
    Map<EmulatedProject, MirroredModel> models = Map.of(stack.cdf(), original, target, copy);
    for (String id : List.of(AWKWARD_ID, "cleared", "deleted", "recreated", "grown")) {
      original.write(id, everyType());
    }
    start(converters, "nodes", "edges", "records");
    awaitEqual(project -> models.get(project).contents());
    assertThat(copy.contents()).hasSize(15);

    original.write("cleared", Json.newObject().put("1st", 5));
    original.delete("deleted");
    original.delete("recreated");
    original.write("recreated", Json.newObject().put("state", "off"));
    copy.add("flow_rate int32");
    original.add("flow_rate int32");
    original.write("grown", everyType().put("flow_rate", 3));

    awaitEqual(project -> models.get(project).contents());
    assertThat(copy.contents()).hasSize(12);
    assertThat(copy.exactJson(AWKWARD_ID)).isEqualTo("{\"n\":123456789012345678901234.50}");
    assertNothingRefused();
  }

  private void start(UnaryOperator<ConnectorConfig> converters, String... feeds) {
    List<ConnectorConfig> all = new ArrayList<>();
    for (String feed : feeds) {
      String files = "recipes/mirror/" + feed;
      sinks.add(converters.apply(stack.example(files + "-sink")).with(target.connectorConfig()));
      all.add(converters.apply(stack.example(files + "-source")).with("cdf.poll.interval.ms", 100));
    }
    all.addAll(0, sinks);
    stack.start(all.toArray(ConnectorConfig[]::new));
  }

  private void awaitEqual(Function<EmulatedProject, Object> contents) {
    Object expected = contents.apply(stack.cdf());
    stack.await().untilAsserted(() -> assertThat(contents.apply(target)).isEqualTo(expected));
  }

  private void assertNothingRefused() {
    sinks.forEach(stack::awaitCommitted);
    assertThat(stack.deadLetters(sinks.get(0))).isEmpty();
  }

  private static void createAssetView(EmulatedProject project) {
    new ModelBuilder(project, "plant").container("Pump", "node", "ratedFlow float64");
    post(
        project,
        "/models/views",
        """
        {'space':'plant','externalId':'Pump','version':'v1',
         'implements':[{'type':'view','space':'cdf_cdm','externalId':'CogniteAsset','version':'v1'}],
         'properties':{'ratedFlow':{'containerPropertyIdentifier':'ratedFlow',
           'container':{'type':'container','space':'plant','externalId':'Pump'}}}}""");
  }

  private void writeAsset(String externalId, String properties) {
    post(
        stack.cdf(),
        "/models/instances",
        """
        {'instanceType':'node','space':'plant','externalId':'%s','sources':[{
          'source':{'type':'view','space':'plant','externalId':'Pump','version':'v1'},
          'properties':{'name':'%1$s',%s}}]}"""
            .formatted(externalId, properties));
  }

  /** Each asset's properties, but for the time at which its own project worked out its path. */
  private static Map<String, JsonNode> hierarchy(EmulatedProject project) {
    return project.instances("plant:Pump/v1").stream()
        .collect(
            Collectors.toMap(
                node -> node.path("externalId").asText(),
                node -> ((ObjectNode) node.path("properties")).without("pathLastUpdatedTime")));
  }

  private void writeRow(String row) {
    post(stack.cdf(), "/raw/dbs/plant/tables/lab-samples/rows?ensureParent=true", row);
  }

  private static long createAsset(EmulatedProject project) {
    return post(project, "/assets", "{'externalId':'pump-1','name':'P1'}")
        .at("/items/0/id")
        .asLong();
  }

  private static JsonNode portable(JsonNode event) {
    return ((ObjectNode) event)
        .without(List.of("id", "assetIds", "createdTime", "lastUpdatedTime"));
  }

  private static JsonNode post(EmulatedProject project, String path, String item) {
    return project.post(path, ("{'items':[" + item + "]}").replace('\'', '"'));
  }
}
