package io.cdfconnect.emulator.assets;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.resources.AdvancedFilters;
import io.cdfconnect.emulator.resources.Criteria;
import io.cdfconnect.emulator.resources.ListApi;
import io.cdfconnect.emulator.resources.Ref;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** Writes, reads and lists assets. */
public final class AssetsApi {
  private static final Budget CRUD = new Budget("assets", 200, 150, 0, 0);
  private static final Budget ANALYTICAL = new Budget("assets list", 0, 23, 0, 0);
  private static final ObjectRule FIELDS =
      object()
          .optional("externalId", Rules.EXTERNAL_ID)
          .required("name", text(1, 140))
          .optional("parentId", Rules.ID)
          .optional("parentExternalId", Rules.EXTERNAL_ID)
          .optional("description", text(500))
          .optional("dataSetId", Rules.ID)
          .optional("metadata", metadata(10_240, 10_240))
          .optional("source", text(128))
          .optional("labels", References.LABELS)
          .optional("geoLocation", Rules.ANY_OBJECT);

  private final ProjectContext context;
  private final References references;
  private final ResourceStore store;

  public AssetsApi(ProjectContext context, References references) {
    this.context = context;
    this.references = references;
    this.store = references.assets();
  }

  public void register(Routes routes) {
    ResourceType type =
        new ResourceType(store, FIELDS, this::prepare).fixed("parentId", "parentExternalId");
    Function<JsonNode, Predicate<JsonNode>> parents =
        named -> Criteria.anyIn(References.ids(store, named), "parentId");
    Criteria criteria =
        new Criteria(references)
            .exact(text(140), "name", "source")
            .add("parentIds", array(Rules.ID, 1, 100), parents)
            .add("parentExternalIds", array(Rules.EXTERNAL_ID, 1, 100), parents)
            .add("root", bool(), root -> asset -> root.asBoolean() != asset.has("parentId"))
            .subtrees(references, "id")
            .labels();
    FilterLanguage<JsonNode> language =
        AdvancedFilters.over(5000, "name", "source", "labels", "parentId", "rootId").withSearch();
    new ResourceApi(context, type, "assetsAcl").register(routes, "/assets", CRUD);
    new ListApi(context, store, "assetsAcl", criteria, language)
        .register(routes, "/assets", ANALYTICAL);
  }

  private void prepare(List<ObjectNode> items) {
    references.check(items);
    Map<Ref, ObjectNode> siblings = new HashMap<>();
    items.stream()
        .filter(asset -> asset.has("externalId"))
        .forEach(asset -> siblings.put(Ref.byExternalId(asset.path("externalId").asText()), asset));
    items.forEach(asset -> link(asset, siblings, items.size()));
  }

  /** Sets the parent and root of a new asset, whose parent may come in the same request. */
  private void link(ObjectNode asset, Map<Ref, ObjectNode> siblings, int maxDepth) {
    if (asset.has("rootId")) {
      return;
    }
    if (!asset.has("parentId") && !asset.has("parentExternalId")) {
      asset.set("rootId", asset.get("id"));
      return;
    }
    if (maxDepth == 0) {
      throw badRequest("The asset hierarchy has a cycle");
    }
    Ref ref =
        asset.has("parentId")
            ? Ref.byId(asset.path("parentId").asLong())
            : Ref.byExternalId(asset.path("parentExternalId").asText());
    ObjectNode sibling = siblings.get(ref);
    ObjectNode parent = sibling == null ? store.require(ref).fields() : sibling;
    link(parent, siblings, maxDepth - 1);
    asset.set("parentId", parent.get("id"));
    asset.set("rootId", parent.get("rootId"));
    if (parent.has("externalId")) {
      asset.set("parentExternalId", parent.get("externalId"));
    }
  }
}
