package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.ASSET_IDS;
import static io.cdfconnect.sink.events.EventField.DATA_SET_ID;
import static io.cdfconnect.sink.events.EventField.METADATA;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import java.util.Map;

/**
 * An item's writes folded into one, with numeric ids for its links.
 *
 * @param droppedLinks how many missing assets were left out
 */
record LinkedEvent(BatchItem<EventWrite> item, ObjectNode fields, int droppedLinks) {

  String externalId() {
    return item.last().externalId();
  }

  /** As an item of a create request. */
  JsonNode asNew() {
    Long defaultDataSet = item.last().links().defaultDataSet();
    ObjectNode event = Json.object().put("externalId", externalId());
    if (defaultDataSet != null) {
      event.put(DATA_SET_ID.field(), defaultDataSet);
    }
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      if (field.getKey().equals(MetadataEntries.FIELD)) {
        event.set(METADATA.field(), MetadataEntries.applied(Json.object(), field.getValue()));
      } else if (!field.getValue().isNull()) {
        event.set(field.getKey(), field.getValue());
      }
    }
    return event;
  }

  /** As an item of an update request. */
  JsonNode asChange() {
    ObjectNode change = Json.object().put("externalId", externalId());
    ObjectNode update = change.putObject("update");
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      String name = field.getKey();
      if (name.equals(MetadataEntries.FIELD)) {
        update.set(METADATA.field(), MetadataEntries.asPatch(field.getValue()));
        continue;
      }
      ObjectNode patch = update.putObject(name);
      if (!field.getValue().isNull()) {
        patch.set("set", field.getValue());
      } else if (name.equals(METADATA.field())) {
        patch.putObject("set");
      } else if (name.equals(ASSET_IDS.field())) {
        patch.putArray("set");
      } else {
        patch.put("setNull", true);
      }
    }
    return change;
  }
}
