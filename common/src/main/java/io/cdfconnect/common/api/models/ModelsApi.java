package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a project's spaces, containers and views. */
public final class ModelsApi {
  public static final Capability READ = Capability.read("dataModelsAcl");

  private static final List<Capability> USES_OF_SPACE =
      List.of(
          Capability.read("dataModelInstancesAcl", "streamRecordsAcl"),
          Capability.write("dataModelInstancesAcl", "streamRecordsAcl"));

  /** The space must be the subject: "a node in space x does not exist" says nothing about it. */
  private static final Pattern NO_SUCH_SPACE =
      Pattern.compile(
          "(?<!in )\\bspaces?:? (\\S+ )?(do(es)? ?n.t exist|not found)|(unknown|missing) space",
          Pattern.CASE_INSENSITIVE);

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
    return ids.stream().map(id -> Definition.of(id, find(id))).toList();
  }

  /**
   * Throws a {@link FatalException} if the space is known not to exist, or to be out of the login's
   * reach. An extractor's login commonly writes to a space that it may not see, so a space that CDF
   * does not show counts as absent only if the login is known to have the right to see it.
   */
  public void requireSpace(String space) {
    if (showsSpace(space)) {
      return;
    }
    AccessApi.Access access = new AccessApi(client).inspect();
    if (access.covers(READ, space)) {
      throw new FatalException(absent(space));
    }
    if (!access.grants().isEmpty()
        && USES_OF_SPACE.stream().noneMatch(use -> access.covers(use, space))) {
      throw new FatalException(
          "The space %s is outside the scope of the login's capabilities in project %s. Correct its name, or add it to one of the login's groups."
              .formatted(space, client.project()));
    }
  }

  /** The same after CDF has refused a write, whose reason may settle that the space is absent. */
  public void requireSpace(String space, RefusedException refusal) {
    if (saysAbsent(space, refusal.error()) && !showsSpace(space)) {
      throw new FatalException(absent(space) + " " + refusal.getMessage());
    }
    requireSpace(space);
  }

  /** Whether an error names this space and says that it does not exist. */
  public static boolean saysAbsent(String space, CdfError error) {
    return List.of(error.message().split("[^\\w-]+", -1)).contains(space)
        && NO_SUCH_SPACE.matcher(error.message()).find();
  }

  private String absent(String space) {
    return "The space %s does not exist in project %s.".formatted(space, client.project());
  }

  private boolean showsSpace(String space) {
    CdfRequest request = byIds("space", Json.object().put("space", space));
    try {
      return !client.items(request.exposing(error -> error.status() == 403)).isEmpty();
    } catch (RefusedException e) {
      return false;
    }
  }

  private static CdfRequest byIds(String kind, ObjectNode id) {
    return CdfRequest.post("/models/" + kind + "s/byids")
        .json(Json.items(List.of(id)))
        .needing(READ);
  }

  private JsonNode find(DefinitionId id) {
    String missing =
        "The %s %s does not exist in project %s, or is outside the login's %s scope."
            .formatted(id.kind(), id, client.project(), READ);
    try {
      JsonNode items = client.items(byIds(id.kind(), id.toJson()));
      if (items.isEmpty()) {
        throw new FatalException(missing);
      }
      return items.get(0);
    } catch (RefusedException e) {
      throw new FatalException(missing + " " + e.getMessage());
    }
  }
}
