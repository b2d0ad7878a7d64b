package io.cdfconnect.sink.raw;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.Write;

/** A row to store or to delete, encoded as an item of its request. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared, and too large to copy.
record RowWrite(Row identity, byte[] json, boolean deletes) implements Write {
  record Row(RawTable table, String key) {}

  static RowWrite insert(RawTable table, String key, JsonNode columns) {
    JsonNode item = Json.object().put("key", key).set("columns", columns);
    return new RowWrite(new Row(table, key), Json.bytes(item), false);
  }

  static RowWrite delete(RawTable table, String key) {
    return new RowWrite(new Row(table, key), Json.bytes(Json.object().put("key", key)), true);
  }

  @Override
  public int bytes() {
    return json.length + 1;
  }

  @Override
  public long heapBytes() {
    return Write.super.heapBytes() + 2L * identity.key().length();
  }
}
