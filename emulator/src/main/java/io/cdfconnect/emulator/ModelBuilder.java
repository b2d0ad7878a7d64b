package io.cdfconnect.emulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sets up a data model in one space of a project, through the same endpoints as any client.
 *
 * <pre>{@code
 * new ModelBuilder(project, "plant")
 *     .container("Pump", "node", "name text!", "tags text[]", "state enum(running,stopped)")
 *     .view("Pump", "v1", "Pump");
 * }</pre>
 */
public final class ModelBuilder {
  private static final Pattern PROPERTY =
      Pattern.compile("(\\S+) (\\w+)(?:\\((.+)\\))?(\\[])?(!)?");

  private final EmulatedProject project;
  private final String space;

  /** Creates the space, unless it exists. */
  public ModelBuilder(EmulatedProject project, String space) {
    this.project = project;
    this.space = space;
    post("/models/spaces", Json.newObject().put("space", space));
  }

  /**
   * Creates a container, or gives one that exists more properties.
   *
   * @param usedFor {@code node}, {@code edge}, {@code all} or {@code record}
   * @param properties each a name and a type, with {@code []} for a list and {@code !} if required
   */
  public ModelBuilder container(String externalId, String usedFor, String... properties) {
    ObjectNode container = named(externalId).put("usedFor", usedFor);
    ObjectNode all = container.putObject("properties");
    for (var known : propertiesOf(externalId).properties()) {
      all.set(known.getKey(), Json.pick(known.getValue(), "type", "nullable"));
    }
    for (String property : properties) {
      define(all, property);
    }
    return post("/models/containers", container);
  }

  /** Creates or updates a view that maps all that these containers hold now. */
  public ModelBuilder view(String externalId, String version, String... containers) {
    ObjectNode view = named(externalId).put("version", version);
    ObjectNode mapped = view.putObject("properties");
    for (String container : containers) {
      for (var property : propertiesOf(container).properties()) {
        mapped
            .putObject(property.getKey())
            .put("containerPropertyIdentifier", property.getKey())
            .set("container", named(container).put("type", "container"));
      }
    }
    return post("/models/views", view);
  }

  /** Creates a stream: {@code BasicLiveData} is mutable, {@code BasicArchive} immutable. */
  public ModelBuilder stream(String externalId, String template) {
    ObjectNode stream = Json.newObject().put("externalId", externalId);
    stream.putObject("settings").putObject("template").put("name", template);
    return post("/streams", stream);
  }

  private static void define(ObjectNode properties, String text) {
    Matcher parts = PROPERTY.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("'" + text + "' is not a property such as 'tags text[]'");
    }
    ObjectNode type =
        properties
            .putObject(parts.group(1))
            .put("nullable", parts.group(5) == null)
            .putObject("type")
            .put("type", parts.group(2));
    if (parts.group(4) != null) {
      type.put("list", true);
    }
    if (parts.group(3) != null) {
      List.of(parts.group(3).split(",", -1)).forEach(type.putObject("values")::putObject);
    }
  }

  private JsonNode propertiesOf(String container) {
    String ids = Json.envelope(List.of(named(container))).toString();
    return project.post("/models/containers/byids", ids).at("/items/0/properties");
  }

  private ObjectNode named(String externalId) {
    return Json.newObject().put("space", space).put("externalId", externalId);
  }

  private ModelBuilder post(String path, ObjectNode item) {
    project.post(path, Json.envelope(List.of(item)).toString());
    return this;
  }
}
