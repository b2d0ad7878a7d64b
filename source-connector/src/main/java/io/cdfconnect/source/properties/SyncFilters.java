package io.cdfconnect.source.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.DefinitionId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Builds filters for the sync endpoints, in CDF's filter language. */
public final class SyncFilters {
  private static final Set<String> IDENTITY = Set.of("space", "externalId");

  private SyncFilters() {}

  public static JsonNode and(List<JsonNode> clauses) {
    return clauses.size() == 1 ? clauses.get(0) : of("and", Json.array().addAll(clauses));
  }

  public static JsonNode hasData(List<? extends DefinitionId> ids) {
    return of("hasData", Json.array().addAll(ids.stream().map(DefinitionId::toReference).toList()));
  }

  public static ObjectNode of(String operator, JsonNode operand) {
    return Json.object().set(operator, operand);
  }

  /**
   * Widens a user's filter so that it cannot hide deletes. What is deleted may have no properties
   * left to match, so only the conditions on its space and external id are held against it.
   *
   * @param deleted a filter that all that is deleted passes
   * @return clauses that must all hold
   */
  public static List<JsonNode> keepingDeletes(JsonNode filter, JsonNode deleted) {
    List<JsonNode> clauses = new ArrayList<>();
    List<JsonNode> onProperties = new ArrayList<>();
    for (JsonNode clause : conjuncts(filter)) {
      (isOnIdentity(clause) ? clauses : onProperties).add(clause);
    }
    if (!onProperties.isEmpty()) {
      clauses.add(of("or", Json.array().add(and(onProperties)).add(deleted)));
    }
    return clauses;
  }

  private static List<JsonNode> conjuncts(JsonNode filter) {
    JsonNode parts = filter.path("and");
    if (filter.size() != 1 || !parts.isArray() || parts.isEmpty()) {
      return List.of(filter);
    }
    return parts.valueStream().flatMap(part -> conjuncts(part).stream()).toList();
  }

  private static boolean isOnIdentity(JsonNode filter) {
    if (!filter.isObject() || filter.size() != 1) {
      return false;
    }
    String operator = filter.fieldNames().next();
    JsonNode operand = filter.get(operator);
    return switch (operator) {
      case "matchAll", "instanceReferences" -> true;
      case "not" -> isOnIdentity(operand);
      case "and", "or" -> operand.valueStream().allMatch(SyncFilters::isOnIdentity);
      default -> {
        // ["space"] for a record, ["node", "space"] for an instance. A property's path has three.
        JsonNode path = operand.path("property");
        yield path.size() < 3
            && IDENTITY.contains(path.path(path.size() - 1).asText())
            && !operand.path("value").has("property");
      }
    };
  }
}
