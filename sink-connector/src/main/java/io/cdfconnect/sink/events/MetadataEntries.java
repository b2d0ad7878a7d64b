package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.METADATA;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;

/** Changes to single entries of an event's metadata, which keep the others. A null removes one. */
final class MetadataEntries {
  /** Holds them among a write's fields, in the place of {@code metadata}. */
  static final String FIELD = "metadataEntries";

  private MetadataEntries() {}

  /**
   * Applies a later write's fields to earlier ones. The result has at most one of the two fields.
   */
  static void fold(ObjectNode fields, ObjectNode later) {
    JsonNode earlier = fields.remove(FIELD);
    fields.setAll(later);
    if (later.has(METADATA.field())) {
      return;
    }
    if (earlier instanceof ObjectNode entries) {
      ObjectNode all = entries.deepCopy();
      later.path(FIELD).forEachEntry(all::set);
      fields.set(FIELD, all);
    } else if (later.has(FIELD) && fields.has(METADATA.field())) {
      fields.set(METADATA.field(), applied(fields.path(METADATA.field()), fields.remove(FIELD)));
    }
  }

  /** A copy of the metadata with the changes made. */
  static ObjectNode applied(JsonNode metadata, JsonNode entries) {
    ObjectNode result = Json.object();
    metadata.forEachEntry(result::set);
    entries.forEachEntry(result::set);
    return result.removeNulls();
  }

  /** The changes as an update takes them. */
  static ObjectNode asPatch(JsonNode entries) {
    ObjectNode patch = Json.object();
    entries.forEachEntry(
        (name, value) -> {
          if (value.isNull()) {
            patch.withArrayProperty("remove").add(name);
          } else {
            patch.withObjectProperty("add").set(name, value);
          }
        });
    return patch;
  }
}
