package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The data sets and assets that other resources point to. */
public record References(ResourceStore dataSets, ResourceStore assets) {
  public static final Rule LABELS =
      Rules.distinctArray(object().required("externalId", Rules.EXTERNAL_ID), 0, 10);

  public References(ProjectContext context) {
    this(
        new ResourceStore(context, "Data set ids not found"),
        new ResourceStore(context, "Asset ids not found"));
  }

  /** Refuses items that point to an unknown asset or data set. */
  public void check(List<ObjectNode> items) {
    List<Ref> assetIds = new ArrayList<>();
    Set<Long> unknownDataSets = new LinkedHashSet<>();
    for (ObjectNode item : items) {
      idsIn(item.path("assetIds")).map(Ref::byId).forEach(assetIds::add);
      idsIn(item.path("assetId")).map(Ref::byId).forEach(assetIds::add);
      idsIn(item.path("dataSetId"))
          .filter(id -> dataSets.find(Ref.byId(id)) == null)
          .forEach(unknownDataSets::add);
    }
    assets.findAll(assetIds, false);
    if (!unknownDataSets.isEmpty()) {
      // CDF gives these in the text only.
      throw badRequest(
          "Invalid dataSetIds: "
              + unknownDataSets.stream().map(String::valueOf).collect(Collectors.joining(", ")));
    }
  }

  /** The ids of these assets and of all below them. */
  Set<Long> subtrees(JsonNode roots) {
    Map<Long, List<Long>> children =
        assets.all().stream()
            .collect(
                Collectors.groupingBy(
                    asset -> asset.fields().path("parentId").asLong(),
                    Collectors.mapping(Resource::id, Collectors.toList())));
    Set<Long> found = new HashSet<>();
    Deque<Long> open = new ArrayDeque<>(ids(assets, roots));
    while (!open.isEmpty()) {
      Long id = open.remove();
      if (found.add(id)) {
        open.addAll(children.getOrDefault(id, List.of()));
      }
    }
    return found;
  }

  /** The ids of resources that are given as numbers, external ids or objects with either. */
  public static Set<Long> ids(ResourceStore store, JsonNode named) {
    List<Ref> refs = named.valueStream().map(References::ref).toList();
    return store.findAll(refs, false).stream().map(Resource::id).collect(Collectors.toSet());
  }

  private static Ref ref(JsonNode name) {
    if (name.isObject()) {
      return Ref.read(name);
    }
    return name.isNumber() ? Ref.byId(name.asLong()) : Ref.byExternalId(name.asText());
  }

  static java.util.stream.Stream<Long> idsIn(JsonNode field) {
    return field.isNumber() ? Stream.of(field.asLong()) : field.valueStream().map(JsonNode::asLong);
  }
}
