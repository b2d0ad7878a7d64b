package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.Access.READ_MODELS;
import static io.cdfconnect.emulator.api.Access.WRITE_MODELS;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes and reads data models, each of which is a named list of views. */
final class DataModelsApi {
  private static final String INLINE = "inlineViews";
  private static final Rule SHAPE =
      Shapes.described(Shapes.VERSIONED)
          .optional(
              "views", array(either(view -> view.has("type"), Shapes.VIEW, View.SHAPE), 0, 100));

  private final Definitions definitions;
  private final Schema schema;
  private final Map<SchemaId, ObjectNode> models = new LinkedHashMap<>();

  DataModelsApi(Definitions definitions) {
    this.definitions = definitions;
    this.schema = definitions.schema();
    ObjectNode core = Schema.global(CoreModel.dataModel());
    models.put(SchemaId.read(core), core);
  }

  void register(Routes routes) {
    routes.post("/models/datamodels", this::apply).needs(WRITE_MODELS);
    routes.post("/models/datamodels/byids", this::byIds).needs(READ_MODELS);
    routes.post("/models/datamodels/delete", this::delete).needs(WRITE_MODELS);
    routes.get("/models/datamodels", this::list).needs(READ_MODELS);
  }

  /** A view may be given whole in place of a reference, and is then written too. */
  private Reply apply(Request request) {
    List<ObjectNode> given = definitions.writable(request, SHAPE);
    List<JsonNode> listed =
        given.stream().flatMap(model -> model.path("views").valueStream()).toList();
    schema.change(
        (containers, views) -> {
          for (JsonNode view : listed) {
            if (!view.has("type")) {
              definitions.requireWritable(request, view);
              SchemaId id = SchemaId.read(view);
              views.put(id, definitions.stamp(view.deepCopy(), views.get(id)));
            }
          }
          listed.forEach(view -> schema.view(SchemaId.read(view)));
        });
    for (ObjectNode model : given) {
      for (JsonNode view : model.withArrayProperty("views")) {
        ((ObjectNode) view).retain("space", "externalId", "version").put("type", "view");
      }
      SchemaId id = SchemaId.read(model);
      models.put(id, definitions.stamp(model, models.get(id)));
    }
    return Reply.ok(Json.envelope(given));
  }

  private Reply byIds(Request request) {
    JsonNode query = request.query(object().optional(INLINE, bool()));
    return Definitions.found(
        request, describe(Definitions.versionsNamed(request, models.values()), query));
  }

  private Reply delete(Request request) {
    return Reply.ok(
        Json.envelope(
            definitions.writable(request, Shapes.VERSIONED).stream()
                .filter(item -> models.remove(SchemaId.read(item)) != null)
                .toList()));
  }

  private Reply list(Request request) {
    JsonNode query = request.query(Definitions.LIST_VERSIONS.optional(INLINE, bool()));
    return definitions.list(
        request, query, describe(Definitions.versionsListed(query, models.values()), query));
  }

  private Collection<ObjectNode> describe(Collection<ObjectNode> shown, JsonNode query) {
    return query.path(INLINE).asBoolean() ? shown.stream().map(this::inlined).toList() : shown;
  }

  private ObjectNode inlined(ObjectNode model) {
    ObjectNode copy = model.deepCopy();
    ArrayNode views = copy.putArray("views");
    model
        .path("views")
        .valueStream()
        .map(SchemaId::read)
        .filter(schema.givenViews()::containsKey)
        .forEach(id -> views.add(schema.view(id).describe(true, schema::container)));
    return copy;
  }
}
