package io.cdfconnect.sink.routes;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static io.cdfconnect.sink.routes.Topics.route;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.EmulatedSink;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstanceRoutesTest {
  private static final String APPLY = "/models/instances";

  @RegisterExtension final EmulatedSink sink = EmulatedSink.instances("cdf.on.delete=delete");
  private final Topics topics = new Topics();

  @BeforeEach
  void model() {
    sink.model
        .container("Pump", "all", "name text", "flow int32")
        .container("Motor", "all", "power int32")
        .view("Pump", "v1", "Pump")
        .view("Pump", "v2", "Pump")
        .view("Motor", "v1", "Motor");
  }

  @Test
  void eachTopicTakesItsRouteOrElseTheConnectorsKeysAndAllShareOneRequest() {
    sink.set("cdf.view=plant:Pump/v1", "cdf.property.name=${topic}", "cdf.linger.ms=1000");
    route(sink, "motors", "motors?", "view=", "containers=plant:Motor", "property.name=");
    route(sink, "named", "db\\..*", "external.id=p${key}", "property.name=${item.tag}");

    assertThat(
            sink.write(
                topics.message("motor", "m", "{'power':7}"),
                topics.message("db.pumps", "1", "{'tag':'x','flow':1}"),
                topics.message("old.motors", "q", "{'flow':2}")))
        .isEmpty();

    assertThat(stored("Motor", "m")).isEqualTo(tree("{'power':7}"));
    assertThat(stored("Pump", "p1")).isEqualTo(tree("{'name':'x','flow':1}"));
    assertThat(stored("Pump", "q")).isEqualTo(tree("{'name':'old.motors','flow':2}"));
    assertThat(sink.project.stats(APPLY).calls()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"patch", "replace"})
  void twoRoutesWriteTwoViewsOfOneNodeInOrderWithItsDeletes(String mode) {
    sink.set("cdf.write.mode=" + mode, "cdf.on.unknown.field=ignore");
    route(sink, "pump", "t", "view=plant:Pump/v1");
    route(sink, "motor", "t", "view=plant:Motor/v1");

    sink.write(
        topics.message("t", "a", "{'name':'old','flow':1,'power':1}"),
        topics.message("t", "b", "{'flow':1,'power':1}"),
        topics.message("t", "a", null),
        topics.message("t", "a", "{'flow':2,'power':2}"),
        topics.message("t", "a", "{'power':3}"),
        topics.message("t", "b", null));

    assertThat(stored("Pump", "a")).isEqualTo(tree("{'flow':2}"));
    assertThat(stored("Motor", "a")).isEqualTo(tree("{'power':3}"));
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("a");
    assertThat(sink.instancesOf("Motor")).containsOnlyKeys("a");
  }

  @Test
  void patchesThroughViewsOfDifferentContainersTravelAsOneItem() {
    sink.set("cdf.on.unknown.field=ignore");
    route(sink, "pump", "t", "view=plant:Pump/v1");
    route(sink, "motor", "t", "view=plant:Motor/v1");

    sink.write(
        topics.message("t", "a", "{'flow':1,'power':1}"),
        topics.message("t", "a", "{'flow':2,'power':2}"));

    assertThat(sink.project.stats(APPLY).items()).isEqualTo(1);
    assertThat(stored("Pump", "a")).isEqualTo(tree("{'flow':2}"));
    assertThat(stored("Motor", "a")).isEqualTo(tree("{'power':2}"));
  }

  @Test
  void theLastPatchWinsWhenTwoViewsShareAContainer() {
    route(sink, "one", "one", "view=plant:Pump/v1");
    route(sink, "two", "two", "view=plant:Pump/v2");

    assertThat(
            sink.write(
                topics.message("one", "a", "{'flow':1}"),
                topics.message("two", "a", "{'flow':2}"),
                topics.message("one", "a", "{'flow':3}")))
        .isEmpty();

    assertThat(stored("Pump", "a")).isEqualTo(tree("{'flow':3}"));
  }

  @Test
  void aRouteThatPatchesAndOneThatReplacesKeepTheirModesAndTheirOrder() {
    sink.set("cdf.view=plant:Pump/v1");
    route(sink, "whole", "whole", "write.mode=replace");

    sink.write(
        topics.message("part", "a", "{'name':'x','flow':1}"),
        topics.message("whole", "a", "{'flow':2}"),
        topics.message("whole", "b", "{'flow':2}"),
        topics.message("part", "b", "{'name':'y'}"));

    assertThat(stored("Pump", "a")).isEqualTo(tree("{'flow':2}"));
    assertThat(stored("Pump", "b")).isEqualTo(tree("{'name':'y','flow':2}"));
  }

  @Test
  void aMessageThatIsBadInSomeRoutesGoesThroughTheOthersAndIsOneDeadLetter() {
    sink.set("cdf.on.unknown.field=ignore");
    route(sink, "pump", "t", "view=plant:Pump/v1");
    route(sink, "motor", "t", "view=plant:Motor/v1");
    route(sink, "strict", "t", "view=plant:Motor/v1", "on.unknown.field=fail");

    assertThat(sink.write(topics.message("t", "a", "{'flow':'fast','power':1}")))
        .singleElement(as(STRING))
        .contains("Route pump: ", "Route strict: ", "cdf.routes.strict.on.unknown.field")
        .doesNotContain("Route motor");
    assertThat(stored("Motor", "a")).isEqualTo(tree("{'power':1}"));
  }

  @Test
  void aRefusalByCdfNamesItsRouteAndSparesTheOtherRouteOfTheNode() {
    sink.set("cdf.on.unknown.field=ignore");
    route(sink, "series", "t", "view=cdf_cdm:CogniteTimeSeries/v1");
    route(sink, "motor", "t", "view=plant:Motor/v1");
    sink.write(topics.message("t", "a", "{'type':'numeric','power':1}"));

    assertThat(sink.write(topics.message("t", "a", "{'type':'string','power':2}")))
        .singleElement(as(STRING))
        .contains("Route series: ", "immutable property")
        .doesNotContain("Route motor");
    assertThat(stored("Motor", "a")).isEqualTo(tree("{'power':2}"));
  }

  @Test
  void aTopicIsMatchedByTheNameThatATransformGaveItAndWithNoTargetIsABadMessage() {
    sink.set("topics=db.pumps", "transforms=rename");
    route(sink, "pump", "pumps|db.pumps", "view=plant:Pump/v1");

    assertThat(sink.write(renamed("pumps", "a"), renamed("other", "b")))
        .singleElement(as(STRING))
        .contains("No route matches the topic other", "cdf.view or cdf.containers", "not db.pumps");
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("a");
  }

  @Test
  void aRouteWhoseViewIsMissingFailsTheTaskByName() {
    route(sink, "pump", "t", "view=plant:Pump/v9");

    assertThat(sink.failure()).contains("Route pump: ", "plant:Pump/v9 does not exist");
  }

  @Test
  void aViewThatGoesAwayFailsTheTaskWhicheverRouteBeganTheRequest() {
    route(sink, "pump", "pumps", "view=plant:Pump/v1");
    route(sink, "motor", "motors", "view=plant:Motor/v1");
    sink.write(topics.message("motors", "m", "{'power':1}"));
    sink.post("/models/views/delete", "{'space':'plant','externalId':'Motor','version':'v1'}");

    Runnable both =
        () ->
            sink.write(
                topics.message("pumps", "p", "{'flow':1}"),
                topics.message("motors", "m", "{'power':2}"));

    assertThat(sink.task().failureAfter(both)).hasMessageContaining("Motor/v1 does not exist");
    assertThat(sink.task().deadLetters()).isEmpty();
  }

  private SinkRecord renamed(String topic, String key) {
    SinkRecord read = topics.message("db.pumps", key, "{'flow':1}");
    return read.newRecord(topic, 0, null, key, null, read.value(), null);
  }

  private JsonNode stored(String container, String externalId) {
    return sink.instancesOf(container).get(externalId).get("properties");
  }
}
