package io.cdfconnect.emulator.instances;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InstancesTest {
  private static final String APPLY = "/models/instances";
  private static final String VIEW =
      "{'type':'view','space':'s','externalId':'Pump','version':'1'}";
  private static final String HAS_DATA = "'nodes':{'filter':{'hasData':[" + VIEW + "]}}";

  @RegisterExtension final Cdf cdf = new Cdf();

  @BeforeEach
  void defineModel() {
    cdf.post("/models/spaces", "{'items':[{'space':'s'}]}");
    cdf.post(
        "/models/containers",
        """
        {'items':[{'space':'s','externalId':'C','properties':{
          'name':{'type':{'type':'text'},'nullable':false},
          'size':{'type':{'type':'int32'},'defaultValue':7},
          'at':{'type':{'type':'timestamp'}},
          'ratio':{'type':{'type':'float32'}},
          'state':{'type':{'type':'enum','values':{'on':{},'other':{}},'unknownValue':'other'}},
          'site':{'type':{'type':'direct'}}}}]}
        """);
    cdf.post(
        "/models/views",
        "{'items':[{'space':'s','externalId':'Pump','version':'1','implements':["
            + VIEW.replace("Pump", "Base")
            + "],'properties':{"
            + mapped("size", "at", "ratio", "state", "site")
            + ",'feeds':{'type':{'space':'s','externalId':'feeds'},'source':"
            + VIEW
            + "}}},"
            + "{'space':'s','externalId':'Base','version':'1','properties':{"
            + mapped("name")
            + "}}]}");
  }

  private static String mapped(String... names) {
    return Arrays.stream(names)
        .map(
            name ->
                "'"
                    + name
                    + "':{'container':{'type':'container','space':'s','externalId':'C'},'containerPropertyIdentifier':'"
                    + name
                    + "'}")
        .collect(Collectors.joining(","));
  }

  private static String node(String id, String properties) {
    return "{'instanceType':'node','space':'s','externalId':'"
        + id
        + "','sources':[{'source':"
        + VIEW
        + ",'properties':{"
        + properties
        + "}}]}";
  }

  private JsonNode apply(String id, String properties) {
    return cdf.post(APPLY, "{'items':[" + node(id, properties) + "]}").at("/items/0");
  }

  private void delete(String id) {
    cdf.post(
        APPLY + "/delete",
        "{'items':[{'instanceType':'node','space':'s','externalId':'" + id + "'}]}");
  }

  private JsonNode stored() {
    return cdf.project.instances("s:Pump/1").get(0).path("properties");
  }

  private static String syncBody(String expression, JsonNode previous) {
    return "{'with':{'r':{"
        + expression
        + "}},'includeTyping':true,'select':{'r':{'sources':[{'source':"
        + VIEW
        + ",'properties':['*']}]}}"
        + (previous == null ? "" : ",'cursors':" + previous.path("nextCursor"))
        + "}";
  }

  private JsonNode sync(String expression, JsonNode previous) {
    return cdf.post(APPLY + "/sync", syncBody(expression, previous));
  }

  private static List<String> changes(JsonNode page) {
    return page.at("/items/r")
        .valueStream()
        .map(item -> (item.has("deletedTime") ? "-" : "") + item.path("externalId").asText())
        .toList();
  }

  @Test
  void aViewShowsInheritedPropertiesAndConnections() {
    String lookUp = "{'items':[{'space':'s','externalId':'Pump','version':'1'}]}";
    JsonNode properties = cdf.post("/models/views/byids", lookUp).at("/items/0/properties");
    assertThat(properties.at("/name/nullable").asBoolean(true)).isFalse();
    assertThat(properties.at("/feeds/connectionType").asText()).isEqualTo("multi_edge_connection");
    assertThat(
            cdf.post("/models/views/byids?includeInheritedProperties=false", lookUp)
                .at("/items/0/properties")
                .has("name"))
        .isFalse();
  }

  @Test
  void aPatchKeepsANullClearsAndAReplaceResets() {
    apply(
        "p",
        "'name':'a','size':1,'state':'on','ratio':0.1234567891,'at':'2026-01-01T01:00:00.170+01:00'");
    assertThat(apply("p", "'size':1").path("wasModified").asBoolean()).isFalse();
    assertThat(apply("p", "'state':null").path("version").asInt()).isEqualTo(2);
    assertThat(stored())
        .isEqualTo(
            Cdf.json(
                "{'name':'a','size':1,'ratio':0.12345679,'at':'2026-01-01T00:00:00.17+00:00'}"));
    cdf.post(APPLY, "{'replace':true,'items':[" + node("p", "'name':'b'") + "]}");
    assertThat(stored()).isEqualTo(Cdf.json("{'name':'b','size':7}"));
  }

  @Test
  void oneBadItemRefusesAllWithoutBeingNamed() {
    for (String bad :
        List.of(
            "'name':null",
            "'size':1",
            "'name':'a','size':'1'",
            "'name':'a','size':2147483648",
            "'name':'a\\u0000'",
            "'name':'a','state':'other'",
            "'name':'a','at':1700000000000",
            "'name':'a','at':'2026-01-01T00:00:00.0001Z'",
            "'name':'a','feeds':[]",
            "'name':'a','site':{'space':'none','externalId':'x'}")) {
      JsonNode error =
          cdf.refused(
              400,
              APPLY,
              "{'items':[" + node("good", "'name':'a'") + "," + node("culprit", bad) + "]}");
      assertThat(error.toString()).doesNotContain("culprit");
    }
    assertThat(
            cdf.refused(400, APPLY, Cdf.numbered(2, node("p", "'name':'a'")))
                .path("message")
                .asText())
        .isEqualTo("Duplicate node externalIds for space 's' present in request: p");
    assertThat(cdf.project.count("instances")).isZero();
  }

  @Test
  void anOldExistingVersionConflictsOrIsSkipped() {
    apply("p", "'name':'a'");
    String insertOnly =
        "'items':["
            + node("p", "'name':'b'").replace("'sources'", "'existingVersion':0,'sources'")
            + "]}";
    cdf.refused(409, APPLY, "{" + insertOnly);
    cdf.post(APPLY, "{'skipOnVersionConflict':true," + insertOnly);
    assertThat(stored().path("name").asText()).isEqualTo("a");
  }

  @Test
  void anEdgeNeedsItsNodesAndGoesWithThem() {
    String edge =
        "'items':[{'instanceType':'edge','space':'s','externalId':'e','type':{'space':'s','externalId':'t'},'startNode':{'space':'s','externalId':'a'},'endNode':{'space':'s','externalId':'b'}}]}";
    cdf.refused(400, APPLY, "{" + edge);
    cdf.post(APPLY, "{'autoCreateStartNodes':true,'autoCreateEndNodes':true," + edge);
    assertThat(cdf.listed(APPLY + "/list", "{'limit':2}")).containsExactlyInAnyOrder("a", "b", "t");
    JsonNode first = sync("'edges':{}", null);
    delete("a");
    assertThat(changes(sync("'edges':{}", first))).containsExactly("-e");
  }

  @Test
  void aFullSoftDeleteLimitRefusesDeletesForThreeDaysWhileUpsertsPass() {
    cdf.project.behaviour().softDeleteLimit(1);
    apply("p", "'name':'a'");
    delete("p");
    apply("q", "'name':'b'");

    assertThatThrownBy(() -> delete("q")).hasMessageContaining("Limit exceeded");
    delete("unknown");

    cdf.project.clock().advance(Duration.ofDays(3));
    delete("q");
    assertThat(cdf.project.count("instances")).isZero();
  }

  @Test
  void aNodeCannotBeDeletedWhileItIsTheTypeOfAnother() {
    apply("kind", "'name':'a'");
    cdf.post(
        APPLY,
        "{'items':[{'instanceType':'node','space':'s','externalId':'p',"
            + "'type':{'space':'s','externalId':'kind'}}]}");

    assertThatThrownBy(() -> delete("kind")).hasMessageContaining("used as a type");

    delete("p");
    delete("kind");
    assertThat(cdf.project.count("instances")).isZero();
  }

  @Test
  void aDeleteIsListedAfterTheRecreationAndHiddenFromAFreshSync() {
    apply("p", "'name':'a'");
    JsonNode first = sync(HAS_DATA, null);
    assertThat(first.at("/typing/r/s/Pump~11/size/type/type").asText()).isEqualTo("int32");
    delete("p");
    apply("p", "'name':'b'");
    assertThat(changes(sync(HAS_DATA, first))).containsExactly("p", "-p");
    assertThat(changes(sync(HAS_DATA, null))).containsExactly("p");
    assertThat(changes(sync(HAS_DATA + ",'skipAlreadyDeleted':false", null)))
        .containsExactly("p", "-p");
    assertThat(
            changes(
                sync("'nodes':{'filter':{'exists':{'property':['s','Pump/1','name']}}}", first)))
        .containsExactly("p");
  }

  @Test
  void aCursorDiesAfterThreeDaysUnlessRenewed() {
    JsonNode first = sync(HAS_DATA, null);
    cdf.project.clock().advance(Duration.ofDays(2));
    JsonNode renewed = sync(HAS_DATA, first);
    cdf.project.clock().advance(Duration.ofDays(2));
    apply("p", "'name':'a'");
    assertThat(changes(sync(HAS_DATA, renewed))).containsExactly("p");
    assertThat(
            cdf.refused(400, APPLY + "/sync", syncBody(HAS_DATA, first)).path("message").asText())
        .startsWith("Cursor has expired");
    assertThat(
            cdf.refused(
                    400, APPLY + "/sync", syncBody(HAS_DATA, Cdf.json("{'nextCursor':{'r':'x'}}")))
                .path("message")
                .asText())
        .isEqualTo("Invalid cursor provided.");
  }

  @Test
  void aSyncTakesTheChainingDefaultsThatThePythonSdkSends() {
    apply("p", "'name':'a'");
    assertThat(changes(sync("'nodes':{'chainTo':'destination','direction':'outwards'}", null)))
        .contains("p");
  }

  @Test
  void aBackfillRefusesAnOrFilterThatTheChangesAfterItTake() {
    String or = "'nodes':{'filter':{'or':[{'exists':{'property':['node','deletedTime']}}]}}";
    String twoPhase = ",'mode':'twoPhase'";
    assertThat(cdf.refused(400, APPLY + "/sync", syncBody(or + twoPhase, null)).toString())
        .contains("cursorable");
    assertThat(changes(sync(or + twoPhase, sync(HAS_DATA + twoPhase, null)))).isEmpty();
  }

  @Test
  void inTwoPhasesTheFirstShortPageOnlyEndsTheBackfill() {
    List.of("a", "b", "c").forEach(id -> apply(id, "'name':'x'"));
    String twoPhase = HAS_DATA + ",'mode':'twoPhase','limit':2";
    JsonNode changesOnly = sync(HAS_DATA + ",'mode':'noBackfill'", null);
    JsonNode first = sync(twoPhase, null);
    apply("d", "'name':'x'");
    JsonNode second = sync(twoPhase, first);
    assertThat(changes(second)).containsExactly("c");
    assertThat(changes(sync(twoPhase, second))).containsExactly("d");
    assertThat(changes(changesOnly)).isEmpty();
    assertThat(changes(sync(HAS_DATA, changesOnly))).containsExactly("d");
  }

  @Test
  void aTimeSeriesNodeGetsItsSeriesOnlyAfterALag() {
    cdf.project.behaviour().syncerLag(Duration.ofHours(1));
    String node =
        "{'items':[{'instanceType':'node','space':'s','externalId':'t','sources':[{'source':{'type':'view','space':'cdf_cdm','externalId':'CogniteTimeSeries','version':'v1'},'properties':{'name':'n','type':'string'}}]}]}";
    String point =
        "{'items':[{'instanceId':{'space':'s','externalId':'t'},'datapoints':[{'timestamp':1,'value':'open'}]}]}";
    assertThat(cdf.http(APPLY, node).status()).isEqualTo(200);
    assertThat(
            cdf.refused(400, "/timeseries/data", point).at("/missing/0/instanceId/space").asText())
        .isEqualTo("s");
    cdf.project.clock().advance(Duration.ofHours(1));
    cdf.post("/timeseries/data", point);
    assertThat(cdf.project.datapoints("s", "t")).hasSize(1);
    assertThat(cdf.refused(400, APPLY, node.replace("string", "numeric")).path("message").asText())
        .isEqualTo("Cannot update immutable property 'cdf_cdm.CogniteTimeSeries.type'");
  }

  @Test
  void aUniquenessConstraintHolds() {
    cdf.post(
        "/models/containers",
        "{'items':[{'space':'s','externalId':'U','properties':{'tag':{'type':{'type':'text'}}},'constraints':{'one':{'constraintType':'uniqueness','properties':['tag']}}}]}");
    String item =
        "{'instanceType':'node','space':'s','externalId':'n%d','sources':[{'source':{'type':'container','space':'s','externalId':'U'},'properties':{'tag':'same'}}]}";
    cdf.post(APPLY, Cdf.numbered(1, item));
    assertThat(cdf.refused(400, APPLY, Cdf.numbered(2, item)).toString())
        .contains("Constraint 'one'");
  }
}
