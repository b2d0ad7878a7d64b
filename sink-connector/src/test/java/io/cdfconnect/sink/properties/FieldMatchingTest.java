package io.cdfconnect.sink.properties;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.EmulatedSink;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FieldMatchingTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.instances("cdf.containers=plant:Pump");

  @BeforeEach
  void model() {
    sink.model.container("Pump", "node", "name text", "ratedFlow int32", "site direct");
  }

  @Test
  void aFieldMeetsThePropertySpelledAlikeUnlessAnotherNamesItExactly() {
    assertThat(
            sink.write(
                "{'externalId':'a','RATED_FLOW':1}",
                "{'externalId':'b','rated_flow':1,'ratedFlow':2}",
                "{'externalId':'c','rated_flow':1,'rated-flow':2}"))
        .singleElement(as(STRING))
        .contains("\"rated_flow\" and \"rated-flow\" could both be the property ratedFlow");
    assertThat(stored("a")).isEqualTo(tree("{'ratedFlow':1}"));
    assertThat(stored("b")).isEqualTo(tree("{'ratedFlow':2}"));
  }

  @Test
  void theSourcesAvroNamesAreMappedBack() {
    sink.model.container("Pump", "node", "1st int32", "flow-rate int32", "flow_rate int32");

    assertThat(
            sink.write(
                "{'externalId':'a','properties':{'_1st':1,'_flow_2Drate':2,'flow_rate':3}}",
                "{'externalId':'b','1st':1,'flow-rate':2,'flow_rate':3}",
                "{'externalId':'c','name':'x','FlowRate':2}"))
        .singleElement(as(STRING))
        .contains("could be the property flow-rate or flow_rate");
    assertThat(stored("a"))
        .isEqualTo(stored("b"))
        .isEqualTo(tree("{'1st':1,'flow-rate':2,'flow_rate':3}"));
  }

  @Test
  void withSeveralContainersAPrefixPicksOneAndABareNameMeetsAll() {
    sink.model.container("Motor", "node", "name text", "power int32");
    sink.set("cdf.containers=plant:Pump,plant:Motor");

    sink.write(
        "{'externalId':'a','Pump_name':'p','Motor_name':'m','power':5}",
        "{'externalId':'b','name':'both'}",
        "{'externalId':'c','ratedFlow':1}");

    assertThat(stored("a")).isEqualTo(tree("{'name':'p'}"));
    assertThat(stored("b")).isEqualTo(tree("{'name':'both'}"));
    assertThat(sink.instancesOf("Motor")).containsOnlyKeys("a", "b");
    assertThat(sink.instancesOf("Motor").get("a").get("properties"))
        .isEqualTo(tree("{'name':'m','power':5}"));
  }

  @Test
  void anUnknownFieldIsLeftOutOrRefusedAsConfigured() {
    String message = "{'externalId':'a','name':'x','ratedFlo':1}";
    assertThat(sink.write(message)).isEmpty();
    assertThat(stored("a")).isEqualTo(tree("{'name':'x'}"));

    assertThat(sink.set("cdf.on.unknown.field=fail").write(message))
        .singleElement(as(STRING))
        .contains("\"ratedFlo\"", "plant:Pump", "nearest is ratedFlow", "cdf.on.unknown.field");
  }

  @Test
  void fieldsThatGaveTheIdentityOrAPropertyAreNotUnknown() {
    sink.set(
        "cdf.on.unknown.field=fail",
        "cdf.space=${item.area}",
        "cdf.external.id=pump-${item.no}",
        "cdf.property.ratedFlow=${item.spec.flow}",
        "cdf.property.site=sites:${item.at}");
    sink.post("/models/spaces", "{'space':'sites'}");

    assertThat(sink.write("{'area':'plant','no':1,'spec':{'flow':9},'at':'x:y'}")).isEmpty();
    assertThat(stored("pump-1"))
        .isEqualTo(tree("{'ratedFlow':9,'site':{'space':'sites','externalId':'x:y'}}"));
  }

  @Test
  void anItemOfWhichNoFieldMatchesIsAlwaysBadThoughATemplateGivesAValue() {
    sink.set("cdf.on.unknown.field=ignore", "cdf.property.name=${coordinates}");

    assertThat(sink.write("{'externalId':'a','payload':{'ratedFlow':1}}"))
        .singleElement(as(STRING))
        .contains("No field of the item", "payload", "cdf.properties");
    assertThat(sink.instancesOf("Pump")).isEmpty();
  }

  @Test
  void thePropertiesCanBeNestedOrTheWholeMessageCanBeOne() {
    sink.set("cdf.properties=${item.payload}");
    assertThat(sink.write("{'externalId':'a','op':'x','payload':{'ratedFlow':1}}")).isEmpty();
    sink.set("cdf.properties=", "cdf.property.ratedFlow=${value}");
    assertThat(sink.writeKeyed("b", "42")).isEmpty();

    assertThat(stored("a")).isEqualTo(tree("{'ratedFlow':1}"));
    assertThat(stored("b")).isEqualTo(tree("{'ratedFlow':42}"));
  }

  @Test
  void besideAForeignFieldPropertiesIsOrdinaryData() {
    sink.model.container("Pump", "node", "properties json");

    sink.write("{'externalId':'a','name':'x','properties':{'ratedFlow':1}}");

    assertThat(stored("a")).isEqualTo(tree("{'name':'x','properties':{'ratedFlow':1}}"));
  }

  @Test
  void theFirstValueOfAnAddedPropertyOrEnumValueIsKept() {
    sink.write("{'externalId':'a','name':'x'}");
    sink.model.container("Pump", "node", "state enum(on)");
    assertThat(sink.write("{'externalId':'a','name':'x','state':'on'}")).isEmpty();
    assertThat(stored("a")).isEqualTo(tree("{'name':'x','state':'on'}"));

    sink.model.container("Pump", "node", "state enum(on,off)");
    assertThat(sink.write("{'externalId':'a','state':'off'}")).isEmpty();
    sink.model.container("Pump", "node", "rated_flow int32");
    assertThat(sink.write("{'externalId':'a','rated_flow':3}")).isEmpty();

    assertThat(stored("a")).isEqualTo(tree("{'name':'x','state':'off','rated_flow':3}"));
  }

  @Test
  void aFieldThatStaysUnknownDoesNotCostALookupForEachMessage() {
    sink.write(
        IntStream.range(0, 300)
            .mapToObj(i -> "{'externalId':'n%d','name':'x','extra':1,'own%d':1}".formatted(i, i))
            .toArray(String[]::new));

    assertThat(sink.instancesOf("Pump")).hasSize(300);
    assertThat(sink.project.stats("/models/containers/byids").calls()).isLessThan(100);
  }

  @Test
  void inheritedPropertiesAreWrittenAndConnectionsAreNot() {
    sink.model.view("Base", "v1", "Pump");
    sink.post(
        "/models/views",
        """
        {'space':'plant','externalId':'Pump','version':'v2',
         'implements':[{'type':'view','space':'plant','externalId':'Base','version':'v1'}],
         'properties':{'feeds':{'connectionType':'multi_edge_connection',
           'type':{'space':'plant','externalId':'feeds'},
           'source':{'type':'view','space':'plant','externalId':'Base','version':'v1'}}}}""");
    sink.set("cdf.containers=", "cdf.view=plant:Pump/v2", "cdf.on.unknown.field=fail");

    assertThat(
            sink.write(
                "{'externalId':'a','name':'x'}", "{'externalId':'b','name':'y','feeds':['a']}"))
        .singleElement(as(STRING))
        .contains("\"feeds\" is a connection of view plant:Pump/v2");
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("a");
  }

  @Test
  void aPropertyCalledTypeIsKeptBesideTheInstancesOwnType() {
    sink.model.container("Pump", "node", "name text", "type text");
    String head = "'type':{'space':'plant','externalId':'machine'}";

    sink.write("{'externalId':'a'," + head + ",'properties':{'name':'x','type':'screw'}}");
    sink.set("cdf.properties=${item.spec}")
        .write("{'externalId':'b'," + head + ",'spec':{'name':'x','type':'screw'}}");

    assertThat(stored("a")).isEqualTo(stored("b")).isEqualTo(tree("{'name':'x','type':'screw'}"));
    assertThat(sink.instancesOf("Pump").get("a").at("/type/externalId").asText())
        .isEqualTo("machine");
  }

  @Test
  void textThatNoTemplateReadsIsBadAlthoughTemplatesFillProperties() {
    sink.set("cdf.property.name=${coordinates}", "cdf.property.ratedFlow=${item.flow}");
    assertThat(sink.writeKeyed("a", "flow=7"))
        .singleElement(as(STRING))
        .contains("flow=7", "an object");

    sink.set("cdf.property.ratedFlow=", "cdf.external.id=${item}");
    assertThat(sink.write("b")).isEmpty();
    assertThat(sink.instancesOf("Pump")).containsOnlyKeys("b");
  }

  @Test
  void anUnchangedJsonColumnOfPropertiesIsLeftOutOfAPatchAndBadElsewhere() {
    String unchanged = "{'externalId':'a','flow':2,'spec':'__debezium_unavailable_value'}";
    sink.set("cdf.properties=${item.spec}", "cdf.property.ratedFlow=${item.flow}");

    assertThat(sink.write("{'externalId':'a','flow':1,'spec':{'name':'x'}}", unchanged)).isEmpty();
    assertThat(sink.set("cdf.write.mode=replace").write(unchanged))
        .singleElement(as(STRING))
        .contains("REPLICA IDENTITY FULL");
    assertThat(stored("a")).isEqualTo(tree("{'name':'x','ratedFlow':2}"));
  }

  private JsonNode stored(String externalId) {
    return sink.instancesOf("Pump").get(externalId).get("properties");
  }
}
