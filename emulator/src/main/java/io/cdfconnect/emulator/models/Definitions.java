package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.SmallList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the endpoints for spaces, containers, views and data models have in common. */
record Definitions(ProjectContext context, Schema schema) {
  static final ObjectRule LIST = SmallList.parameters(1000).optional("includeGlobal", bool());
  static final ObjectRule LIST_IN_SPACE = LIST.optional("space", Shapes.SPACE);
  static final ObjectRule LIST_VERSIONS = LIST_IN_SPACE.optional("allVersions", bool());

  /** Copies of the request's items. */
  static List<ObjectNode> named(Request request, Rule item) {
    return request
        .json(items(item, 100))
        .path("items")
        .valueStream()
        .map(each -> each.<ObjectNode>deepCopy())
        .toList();
  }

  /** The request's items, once it is known that the caller may change their spaces. */
  List<ObjectNode> writable(Request request, Rule item) {
    List<ObjectNode> definitions = named(request, item);
    definitions.forEach(definition -> requireWritable(request, definition));
    return definitions;
  }

  void requireWritable(Request request, JsonNode definition) {
    String space = definition.path("space").asText();
    Access.require(request.access().covers(Access.WRITE_MODELS, space));
    schema.requireWritableSpace(space);
  }

  /** The definitions that the request names. A name without a version means every version. */
  static List<ObjectNode> versionsNamed(Request request, Collection<ObjectNode> all) {
    return named(request, Shapes.NAMED.optional("version", Shapes.VERSION)).stream()
        .flatMap(
            name ->
                all.stream()
                    .filter(
                        one ->
                            name.propertyStream()
                                .allMatch(part -> part.getValue().equals(one.path(part.getKey())))))
        .toList();
  }

  /** The latest version of each definition, or all of them if the query says so. */
  static Collection<ObjectNode> versionsListed(JsonNode query, Collection<ObjectNode> all) {
    if (query.path("allVersions").asBoolean()) {
      return all;
    }
    Map<JsonNode, ObjectNode> latest = new LinkedHashMap<>();
    all.forEach(one -> latest.put(Json.pick(one, "space", "externalId"), one));
    return latest.values();
  }

  /** Replies with what was found. A definition outside the caller's scope looks absent. */
  static Reply found(Request request, Collection<ObjectNode> definitions) {
    return Reply.ok(Json.envelope(visible(request, definitions)));
  }

  Reply list(Request request, JsonNode query, Collection<ObjectNode> all) {
    List<ObjectNode> shown =
        visible(request, all).stream()
            .filter(
                item ->
                    query.path("includeGlobal").asBoolean() || !item.path("isGlobal").asBoolean())
            .filter(item -> !query.has("space") || query.path("space").equals(item.path("space")))
            .toList();
    return Reply.ok(SmallList.page(context, request, query, 10, shown));
  }

  /** Adds the times; a definition that has not changed keeps its old ones. */
  ObjectNode stamp(ObjectNode definition, @Nullable ObjectNode old) {
    long now = context.now();
    definition.put("isGlobal", false).put("createdTime", now).put("lastUpdatedTime", now);
    if (old != null) {
      definition.setAll(Json.pick(old, "createdTime", "lastUpdatedTime"));
      if (!definition.equals(old)) {
        definition.put("lastUpdatedTime", now);
      }
    }
    return definition;
  }

  private static List<ObjectNode> visible(Request request, Collection<ObjectNode> definitions) {
    return definitions.stream()
        .filter(one -> request.access().covers(Access.READ_MODELS, one.path("space").asText()))
        .toList();
  }
}
