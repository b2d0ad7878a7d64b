package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Checks the constraints of the containers that a request writes to. */
final class Constraints {
  private Constraints() {}

  static void check(Schema schema, InstanceStore store, Map<InstanceKey, Instance> changed) {
    Set<SchemaId> touched = new LinkedHashSet<>();
    changed.values().forEach(instance -> touched.addAll(instance.rows().keySet()));
    for (SchemaId id : touched) {
      for (Map.Entry<String, JsonNode> entry : schema.constraints(id).properties()) {
        JsonNode constraint = entry.getValue();
        Stream<Instance> written = changed.values().stream();
        boolean holds =
            constraint.has("require")
                ? written
                    .filter(i -> i.rows().containsKey(id))
                    .allMatch(i -> i.rows().containsKey(SchemaId.read(constraint.path("require"))))
                : unique(
                    id,
                    constraint,
                    Stream.concat(
                        written, store.live().filter(i -> !changed.containsKey(i.key()))));
        if (!holds) {
          throw badRequest(
              "Constraint '" + entry.getKey() + "' of container '" + id + "' was violated.");
        }
      }
    }
  }

  private static boolean unique(SchemaId container, JsonNode constraint, Stream<Instance> all) {
    String[] names =
        constraint.path("properties").valueStream().map(JsonNode::asText).toArray(String[]::new);
    boolean bySpace = constraint.path("bySpace").asBoolean();
    Set<String> seen = new HashSet<>();
    return all.allMatch(
        instance -> {
          ObjectNode values =
              Json.pick(instance.rows().getOrDefault(container, Json.newObject()), names);
          return values.size() < names.length
              || seen.add((bySpace ? instance.key().space() : "") + values);
        });
  }
}
