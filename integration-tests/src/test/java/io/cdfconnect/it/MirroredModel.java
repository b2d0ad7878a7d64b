package io.cdfconnect.it;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Json;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The mirror recipe's nodes, edges and records in one project, with every property type. */
final class MirroredModel {
  static final String AWKWARD_ID = "a/b?c#d%25 \"e\" '${key}'\nø😀";

  /** Each type with two awkward values, which make a single property and a list. */
  private static final List<String[]> TYPES =
      """
      text       | ""                                  | " {\\"not\\": json}\\n😀"
      boolean    | false                               | true
      int32      | -2147483648                         | 0
      int64      | 9223372036854775807                 | -9007199254740993
      float32    | 0.1                                 | 3.4028235e38
      float64    | 0.30000000000000004                 | 4.9e-324
      timestamp  | "1970-01-01T00:00:01.5Z"            | "0001-01-01T00:00:00.001Z"
      date       | "0001-01-01"                        | "9999-12-31"
      json       | {"n":123456789012345678901234.50}   | {"a":[null,{"b":"\\u00e5"}],"c":{}}
      direct     | {"space":"plant","externalId":"a:b"} | {"space":"plant","externalId":"7"}
      timeseries | "pump-1.flow"                       | "12"
      file       | "a.pdf"                             | "b.pdf"
      sequence   | "curve"                             | "true"
      """
          .lines()
          .map(line -> line.split(" +\\| ", -1))
          .toList();

  private static final Set<String> NOT_IN_RECORDS = Set.of("timeseries", "file", "sequence");
  private static final String ALARMS = "/streams/plant-alarms/records";

  private final EmulatedProject project;
  private final ModelBuilder model;

  MirroredModel(EmulatedProject project) {
    this.project = project;
    this.model = new ModelBuilder(project, "plant").stream("plant-alarms", "BasicLiveData");
    for (String[] type : TYPES) {
      add(type[0] + " " + type[0], type[0] + "-list " + type[0] + "[]");
    }
    add("state enum(on,off)", "1st int32", "flow-rate int32", "none text[]");
  }

  /** Gives all three containers these properties, as far as they can hold them. */
  void add(String... properties) {
    model.container("Pump", "node", properties).view("Pump", "v1", "Pump");
    model.container("Pipe", "edge", properties).view("Pipe", "v1", "Pipe");
    if (!NOT_IN_RECORDS.contains(properties[0].split(" ", -1)[1])) {
      model.container("Alarm", "record", properties);
    }
  }

  static ObjectNode everyType() {
    ObjectNode values = parse("{\"state\":\"on\",\"1st\":1,\"flow-rate\":2,\"none\":[]}");
    for (String[] type : TYPES) {
      values.setAll(parse("{\"%s\":%s,\"%1$s-list\":[%2$s,%s]}".formatted((Object[]) type)));
    }
    return values;
  }

  /** Writes a node, an edge and a record of this id, each with these values and no others. */
  void write(String id, ObjectNode values) {
    ObjectNode node = item(id, "Pump", values).put("instanceType", "node");
    node.set("type", id("pump"));
    ObjectNode edge = item(id, "Pipe", values).put("instanceType", "edge");
    edge.setAll(Map.of("type", id("pipe"), "startNode", id("inlet"), "endNode", id("outlet")));
    project.post(
        "/models/instances",
        Json.envelope(List.of(node, edge))
            .put("replace", true)
            .put("autoCreateStartNodes", true)
            .put("autoCreateEndNodes", true)
            .toString());
    ObjectNode held = values.deepCopy();
    NOT_IN_RECORDS.forEach(type -> held.remove(List.of(type, type + "-list")));
    post(ALARMS + "/upsert", item(id, "Alarm", held));
  }

  void delete(String id) {
    post(
        "/models/instances/delete",
        id(id).put("instanceType", "node"),
        id(id).put("instanceType", "edge"));
    post(ALARMS + "/delete", id(id));
  }

  /** All that is held, less what each project stamps for itself. */
  Set<JsonNode> contents() {
    return Stream.of(
            project.instances("plant:Pump/v1"),
            project.instances("plant:Pipe/v1"),
            project.records("plant-alarms"))
        .flatMap(List::stream)
        .<JsonNode>map(
            item ->
                ((ObjectNode) item).without(List.of("version", "createdTime", "lastUpdatedTime")))
        .collect(Collectors.toSet());
  }

  /** A node's json property as text, since {@link #contents} rounds fractions. */
  String exactJson(String id) {
    String body =
        """
        {"items":[%s],"sources":[{"source":
          {"type":"view","space":"plant","externalId":"Pump","version":"v1"}}]}"""
            .formatted(id(id).put("instanceType", "node"));
    return Json.parse(bytes(project.call("POST", "/models/instances/byids", body).text()))
        .findValue("json")
        .toString();
  }

  private void post(String path, ObjectNode... items) {
    project.post(path, Json.envelope(List.of(items)).toString());
  }

  private static ObjectNode item(String id, String container, ObjectNode values) {
    ObjectNode item = id(id);
    item.putArray("sources")
        .addObject()
        .setAll(Map.of("source", id(container).put("type", "container"), "properties", values));
    return item;
  }

  private static ObjectNode id(String externalId) {
    return Json.newObject().put("space", "plant").put("externalId", externalId);
  }

  private static ObjectNode parse(String json) {
    return (ObjectNode) Json.parse(bytes(json));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
