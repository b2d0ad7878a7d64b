package io.cdfconnect.sink.instances;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InstancesSinkTest {
  private static final String APPLY = "/models/instances";

  @RegisterExtension
  final EmulatedSink sink =
      EmulatedSink.instances("cdf.view=plant:Pump/v1", "cdf.on.delete=delete");

  @BeforeEach
  void model() {
    sink.model
        .container("Pump", "all", "name text", "flow int32", "site direct")
        .view("Pump", "v1", "Pump");
  }

  @Test
  void patchesToOneIdMergeInOrderIntoOneItem() {
    sink.write(
        "[{'externalId':'a','name':'x','flow':1,'site':'s'},{'externalId':'a','flow':2},"
            + "{'externalId':'a'},{'externalId':'a','site':null}]");

    assertThat(stored("a")).isEqualTo(tree("{'name':'x','flow':2}"));
    assertThat(sink.project.stats(APPLY).items()).isEqualTo(1);
  }

  @Test
  void nullCanBeTakenAsAbsentAndDebeziumsPlaceholderAlwaysIs() {
    sink.set("cdf.on.null=skip").write("{'externalId':'a','name':'x','flow':1}");
    sink.write("{'externalId':'a','name':'__debezium_unavailable_value','flow':null}");

    assertThat(stored("a")).isEqualTo(tree("{'name':'x','flow':1}"));
  }

  @Test
  void replaceResetsWhatIsLeftOutAndRefusesAnUnavailableValue() {
    sink.set("cdf.write.mode=replace").write("{'externalId':'a','name':'x','flow':1}");

    assertThat(
            sink.write(
                "{'externalId':'a','site':'s'}",
                "{'externalId':'a','flow':2}",
                "{'externalId':'a','name':'__debezium_unavailable_value'}"))
        .singleElement(as(STRING))
        .contains("REPLICA IDENTITY FULL");
    assertThat(stored("a")).isEqualTo(tree("{'flow':2}"));
  }

  @Test
  void aReplacementOfOneContainerDoesNotSwallowAnEarlierOneOfAnother() {
    sink.model.container("Motor", "node", "power int32");
    sink.set("cdf.write.mode=replace", "cdf.view=", "cdf.containers=plant:Pump,plant:Motor");

    sink.write("[{'externalId':'a','power':5},{'externalId':'a','flow':2}]");

    assertThat(sink.instancesOf("Motor")).containsKey("a");
    assertThat(stored("a")).isEqualTo(tree("{'flow':2}"));
  }

  @Test
  void mergingDoesNotLetALaterPatchChangeAnImmutableProperty() {
    sink.set("cdf.view=cdf_cdm:CogniteTimeSeries/v1");

    assertThat(
            sink.write("{'externalId':'a','type':'numeric'}", "{'externalId':'a','type':'string'}"))
        .singleElement(as(STRING))
        .contains("Cannot update immutable property");
    assertThat(sink.project.instances("cdf_cdm:CogniteTimeSeries/v1").get(0).at("/properties/type"))
        .isEqualTo(tree("'numeric'"));
  }

  @Test
  void anEdgeTakesItsTypeAndEndsFromItsFieldsOrFromTemplates() {
    assertThat(
            sink.write(
                "{'instanceType':'edge','externalId':'e1','flow':1,'startNode':'a','endNode':'b',"
                    + "'type':{'space':'plant','externalId':'feeds'}}",
                "{'instanceType':'edge','externalId':'e0','flow':1,'startNode':'a','endNode':'b'}"))
        .singleElement(as(STRING))
        .contains("\"type\" is missing", "cdf.type");
    sink.set(
        "cdf.on.unknown.field=fail",
        "cdf.type=plant:feeds",
        "cdf.start.node=${item.from}",
        "cdf.end.node=${item.to}");
    assertThat(sink.write("{'externalId':'e2','flow':1,'from':'a','to':'b'}")).isEmpty();

    assertThat(sink.instancesOf("Pump").values())
        .hasSize(2)
        .extracting(edge -> edge.findValuesAsText("externalId"))
        .allSatisfy(ids -> assertThat(ids).contains("feeds", "a", "b"));
  }

  @Test
  void anEdgeIsNeverWrittenOrDeletedAsANode() {
    assertThat(sink.write("{'externalId':'e','flow':1,'startNode':'a','endNode':'b'}"))
        .singleElement(as(STRING))
        .contains("\"startNode\"", "Set cdf.instance.type to edge");
    sink.set("cdf.instance.type=node").write("{'externalId':'x','flow':1}");

    assertThat(sink.writeKeyed("{'instanceType':'edge','externalId':'x'}", null)).hasSize(1);
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("x");
  }

  @Test
  void aNodesTypeFieldGoesToAPropertyOfThatNameIfThereIsOne() {
    String reference = "{'space':'plant','externalId':'t'}";
    sink.write("{'externalId':'a','name':'x','type':%s}".formatted(reference));
    sink.model.container("Pump", "all", "type direct").view("Pump", "v1", "Pump");
    sink.set().write("{'externalId':'b','type':%s}".formatted(reference));

    assertThat(sink.instancesOf("Pump").get("a").get("type")).isEqualTo(tree(reference));
    assertThat(sink.instancesOf("Pump").get("b").has("type")).isFalse();
    assertThat(stored("b").get("type")).isEqualTo(tree(reference));
  }

  @Test
  void aTombstoneTakesItsWholeIdentityFromTheKey() {
    sink.set("cdf.space=");
    sink.write(
        "{'space':'plant','externalId':'x','name':'node'}",
        "{'space':'plant','externalId':'x','name':'edge','instanceType':'edge','startNode':'a',"
            + "'endNode':'b','type':{'space':'plant','externalId':'feeds'}}");

    sink.writeKeyed("{'instanceType':'edge','space':'plant','externalId':'x'}", null);

    assertThat(stored("x")).isEqualTo(tree("{'name':'node'}"));
  }

  @Test
  void aSinkForEdgesNeverDeletesANodeOfTheSameId() {
    sink.write("{'externalId':'x','name':'node'}");
    sink.model.container("Pipe", "edge", "length int32");
    sink.set("cdf.view=", "cdf.containers=plant:Pipe");

    assertThat(sink.writeKeyed("x", null)).isEmpty();
    assertThat(sink.writeKeyed("{'instanceType':'node','externalId':'x'}", null))
        .singleElement(as(STRING))
        .contains("is for edges");
    assertThat(sink.instancesOf("Pump")).containsKey("x");
  }

  @Test
  void aNodesDeleteKeepsItsPlaceAmongTheEdgesThatTouchIt() {
    String edge =
        "{'instanceType':'edge','externalId':'%s','flow':1,'startNode':'n','endNode':'m',"
            + "'type':{'space':'plant','externalId':'feeds'}}";
    sink.project.faults().add(Fault.delay(Duration.ofMillis(200)).on(APPLY).times(1));

    sink.write(
        edge.formatted("before"),
        "{'op':'d','before':{'externalId':'n'},'after':null}",
        edge.formatted("after"));

    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("after");
  }

  @Test
  void withoutAutoCreateOnlyARelationToANodeThatNeverComesIsRefused() {
    sink.set("cdf.auto.create.nodes=false");

    assertThat(
            sink.write(
                "{'externalId':'site','name':'s'}",
                "{'externalId':'a','site':'site'}",
                "{'externalId':'b','site':'nowhere'}"))
        .singleElement(as(STRING))
        .contains("'nowhere'", "x-request-id");
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("site", "a");
  }

  @Test
  void aSpaceThatAMessageNamesWronglyCostsOnlyThatMessage() {
    sink.set("cdf.space=");

    assertThat(
            sink.write(
                "{'space':'plant','externalId':'a','flow':1}",
                "{'space':'nowhere','externalId':'b','flow':1}"))
        .singleElement(as(STRING))
        .contains("nowhere");
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("a");
  }

  @Test
  void aConflictIsTransient() {
    sink.project.faults().add(Fault.status(409).message("deadlock detected").on(APPLY).times(2));

    assertThat(sink.write("{'externalId':'a','flow':1}")).isEmpty();
    assertThat(sink.instancesOf("Pump")).containsKey("a");
  }

  @Test
  void aViewThatHasGoneFailsTheTaskAndBlamesNoMessage() {
    sink.write("{'externalId':'a','flow':1}");
    sink.post("/models/views/delete", "{'space':'plant','externalId':'Pump','version':'v1'}");

    assertThat(sink.failure("{'externalId':'b','flow':1}"))
        .contains("view plant:Pump/v1 does not exist");
    assertThat(sink.task().deadLetters()).isEmpty();
  }

  @Test
  void aConfiguredSpaceThatIsMissingFailsTheTaskAndBlamesNoMessage() {
    assertThat(sink.set("cdf.space=nowhere").failure("{'externalId':'a','flow':1}"))
        .contains("space nowhere does not exist");
    assertThat(sink.task().deadLetters()).isEmpty();
  }

  @Test
  void requestsStayWithinTheBudgetsForAppliesAndDeletes() {
    sink.project.behaviour().latency(Duration.ofMillis(30));
    sink.project.limits().enforce();

    sink.write(many("{'externalId':'n%d','flow':1}"));
    assertThat(sink.instancesOf("Pump")).hasSize(6000);
    sink.write(many("{'op':'d','before':{'externalId':'n%d'},'after':null}"));

    assertThat(sink.instancesOf("Pump")).isEmpty();
    assertThat(sink.project.stats(APPLY).peakConcurrency()).isLessThanOrEqualTo(4);
    assertThat(sink.project.stats(APPLY + "/delete").peakConcurrency()).isLessThanOrEqualTo(2);
  }

  @Test
  void awkwardIdsArriveUnchangedOrAreRefusedClearly() {
    List<String> ids =
        List.of(
            "a/b?c#d", "100%25", "it's \"x\"", "two\nlines", "${key}", " a:b\\ ", "😀".repeat(99));
    for (String id : ids) {
      sink.task().send(Map.of("externalId", id, "site", id));
    }
    sink.task().send(Map.of("externalId", "x".repeat(257), "flow", 1));
    sink.task().send(Map.of("externalId", "nul\0", "flow", 1));

    assertThat(sink.settle()).hasSize(2).allMatch(reason -> reason.contains("1 to 256 characters"));
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys(ids);
    ids.forEach(id -> assertThat(stored(id).at("/site/externalId")).isEqualTo(Json.tree(id)));
  }

  @Test
  void aUniqueValueThatAnEarlierDeleteFreesIsNotRefused() {
    sink.write("{'externalId':'old','name':'P-1'}");
    Fault taken = Fault.status(400).message("A uniqueness constraint was violated").on(APPLY);
    sink.project.faults().add(taken.when(request -> sink.instancesOf("Pump").containsKey("old")));
    sink.project.faults().add(Fault.delay(Duration.ofMillis(500)).on(APPLY + "/delete"));

    assertThat(
            sink.write(
                "{'op':'d','before':{'externalId':'old'},'after':null}",
                "{'externalId':'new','name':'P-1'}"))
        .isEmpty();
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("new");
  }

  private static String[] many(String pattern) {
    return IntStream.range(0, 6000).mapToObj(pattern::formatted).toArray(String[]::new);
  }

  private JsonNode stored(String externalId) {
    return sink.instancesOf("Pump").get(externalId).get("properties");
  }
}
