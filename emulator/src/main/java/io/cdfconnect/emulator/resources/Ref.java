package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a request names a resource: by id, by external id, or by the space and id of an instance. */
public record Ref(long id, @Nullable String space, @Nullable String externalId) {
  public static final Rule INSTANCE_ID =
      object().required("space", text(1, 43)).required("externalId", text(1, 255));

  public static Ref byId(long id) {
    return new Ref(id, null, null);
  }

  public static Ref byExternalId(String externalId) {
    return new Ref(0, null, externalId);
  }

  public static Ref byInstance(String space, String externalId) {
    return new Ref(0, space, externalId);
  }

  public static Ref byInstance(JsonNode instanceId) {
    return byInstance(instanceId.path("space").asText(), instanceId.path("externalId").asText());
  }

  /** Reads an item that has passed {@link #rule}. */
  public static Ref read(JsonNode item) {
    if (item.has("id")) {
      return byId(item.path("id").asLong());
    }
    return item.has("instanceId")
        ? byInstance(item.path("instanceId"))
        : byExternalId(item.path("externalId").asText());
  }

  /** The given fields, and exactly one way of naming a resource. */
  public static Rule rule(ObjectRule fields, boolean instanceIds) {
    ObjectRule named = fields.optional("id", Rules.ID).optional("externalId", Rules.EXTERNAL_ID);
    return (instanceIds ? named.optional("instanceId", INSTANCE_ID) : named)
        .and(
            item -> Json.pick(item, "id", "externalId", "instanceId").size() == 1,
            "must have exactly one identifier");
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.newObject();
    if (space != null) {
      json.putObject("instanceId").put("space", space).put("externalId", externalId);
      return json;
    }
    return externalId == null ? json.put("id", id) : json.put("externalId", externalId);
  }

  public static List<ObjectNode> toJson(Collection<Ref> refs) {
    return refs.stream().map(Ref::toJson).toList();
  }
}
