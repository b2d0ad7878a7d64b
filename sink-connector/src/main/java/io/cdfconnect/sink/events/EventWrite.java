package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.ASSET_IDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Write;
import java.util.List;

/**
 * A change to one event.
 *
 * @param fields what to set, as CDF spells it; a null clears. In {@code assetIds} and {@code
 *     dataSetId}, text is an external id that is still to be looked up. See also {@link
 *     MetadataEntries#FIELD}.
 */
record EventWrite(
    String externalId, ObjectNode fields, boolean deletes, int bytes, LinkSettings links)
    implements Write {
  /** What an update wraps around an item, and around each field. */
  private static final int ITEM_FRAME = 64;

  private static final int FIELD_FRAME = 24;
  private static final int LONGEST_ID = 17;
  private static final int HEAP_PER_NODE = 100;

  static EventWrite upsert(String externalId, ObjectNode fields, LinkSettings links) {
    int frames = FIELD_FRAME * fields.size() + LONGEST_ID * fields.path(ASSET_IDS.field()).size();
    return new EventWrite(externalId, fields, false, frames + Json.bytes(fields).length, links);
  }

  static EventWrite delete(String externalId, LinkSettings links) {
    return new EventWrite(externalId, Json.object(), true, 0, links);
  }

  @Override
  public Object identity() {
    return externalId;
  }

  /** JSON may spend six bytes on a character. */
  @Override
  public int identityBytes() {
    return ITEM_FRAME + 6 * externalId.length();
  }

  @Override
  public long heapBytes() {
    int entries =
        fields.path(EventField.METADATA.field()).size() + fields.path(MetadataEntries.FIELD).size();
    int nodes = 3 + fields.size() + entries;
    return (long) HEAP_PER_NODE * nodes + 2L * (bytes + externalId.length());
  }

  Preview preview() {
    ObjectNode shown = Json.object().put("externalId", externalId);
    if (deletes) {
      return new Preview("delete", shown);
    }
    ObjectNode properties = fields.deepCopy();
    for (EventField time : List.of(EventField.START_TIME, EventField.END_TIME)) {
      if (fields.path(time.field()).isNumber()) {
        properties.put(time.field(), Preview.time(fields.path(time.field()).asLong()));
      }
    }
    return new Preview("upsert", shown.set("properties", properties));
  }
}
