package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.filter.Values;
import java.util.Set;

/** The change to one field in an update: set it, clear it, or add to and remove from it. */
public final class Patch {
  private static final Rule VALUE = anything().and(Values::present, "must not be null");

  public static final Rule RULE =
      either(
          patch -> patch.has("set"),
          object().required("set", VALUE),
          either(
              patch -> patch.has("setNull"),
              object().required("setNull", bool()),
              object()
                  .optional(
                      "add", VALUE.and(JsonNode::isContainerNode, "must be an array or an object"))
                  .optional("remove", array(VALUE, 0, Integer.MAX_VALUE))));

  /** These can be emptied but not cleared. */
  private static final Set<String> LISTS = Set.of("assetIds", "securityCategories", "labels");

  private Patch() {}

  public static void apply(ObjectNode fields, String name, JsonNode patch) {
    boolean collection = name.equals("metadata") || LISTS.contains(name);
    if (patch.has("set")) {
      fields.set(name, patch.get("set"));
    } else if (patch.has("setNull") == collection) {
      throw badRequest("Unsupported operation in the update of '" + name + "'");
    } else if (patch.has("setNull")) {
      if (patch.path("setNull").asBoolean()) {
        fields.remove(name);
      }
    } else if (name.equals("metadata")) {
      ObjectNode metadata = fields.withObjectProperty(name);
      patch.path("remove").forEach(key -> metadata.remove(key.asText()));
      patch.path("add").forEachEntry(metadata::set);
    } else {
      ArrayNode list = fields.withArrayProperty(name);
      list.removeIf(element -> Values.contains(patch.path("remove"), element));
      patch
          .path("add")
          .valueStream()
          .filter(added -> !Values.contains(list, added))
          .forEach(list::add);
    }
  }
}
