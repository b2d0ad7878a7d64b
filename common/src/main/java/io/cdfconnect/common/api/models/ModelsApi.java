package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import java.util.List;

/** Reads a project's spaces, containers and views. */
public final class ModelsApi {
  public static final Capability READ = Capability.read("dataModelsAcl");

  private final CdfClient client;

  public ModelsApi(CdfClient client) {
    this.client = client;
  }

  /**
   * The definitions, in the order asked for. A view's has its inherited properties too.
   *
   * @throws FatalException if one does not exist
   */
  public List<Definition> definitions(List<? extends DefinitionId> ids) {
    return ids.stream().map(id -> Definition.of(id, find(id.kind(), id.toJson(), id))).toList();
  }

  /** Throws a {@link FatalException} unless the space exists. */
  public void requireSpace(String space) {
    find("space", Json.object().put("space", space), space);
  }

  private JsonNode find(String kind, ObjectNode id, Object name) {
    String missing =
        "The %s %s does not exist in project %s, or is outside the login's %s scope."
            .formatted(kind, name, client.project(), READ);
    CdfRequest request =
        CdfRequest.post("/models/" + kind + "s/byids").json(Json.items(List.of(id))).needing(READ);
    try {
      JsonNode items = client.items(request);
      if (items.isEmpty()) {
        throw new FatalException(missing);
      }
      return items.get(0);
    } catch (RefusedException e) {
      throw new FatalException(missing + " " + e.getMessage());
    }
  }
}
