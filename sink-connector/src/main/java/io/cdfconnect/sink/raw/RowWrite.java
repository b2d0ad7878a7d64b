package io.cdfconnect.sink.raw;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Write;
import java.util.List;

/** A row to store or to delete, encoded as an item of its request. */
final class RowWrite implements Write {
  private record Row(RawTable table, String key) {}

  private final Row row;
  private final byte[] encoded;
  private final boolean deletes;

  private RowWrite(Row row, JsonNode item, boolean deletes) {
    this.row = row;
    this.encoded = Json.bytes(item);
    this.deletes = deletes;
  }

  static RowWrite insert(RawTable table, String key, JsonNode columns) {
    return new RowWrite(
        new Row(table, key), Json.object().put("key", key).set("columns", columns), false);
  }

  static RowWrite delete(RawTable table, String key) {
    return new RowWrite(new Row(table, key), Json.object().put("key", key), true);
  }

  byte[] encoded() {
    return encoded;
  }

  @Override
  public Object identity() {
    return row;
  }

  @Override
  public int bytes() {
    return encoded.length + 1;
  }

  @Override
  public long heapBytes() {
    return Write.super.heapBytes() + 2L * row.key().length();
  }

  @Override
  public boolean deletes() {
    return deletes;
  }

  @Override
  public List<Preview> preview() {
    ObjectNode fields =
        Json.object().put("database", row.table().database()).put("table", row.table().name());
    return List.of(
        new Preview(deletes ? "delete" : "insert", fields.setAll(Preview.decode(encoded))));
  }
}
