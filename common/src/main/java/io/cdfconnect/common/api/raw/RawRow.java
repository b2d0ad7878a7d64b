package io.cdfconnect.common.api.raw;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A row as CDF lists it.
 *
 * @param columns a JSON object, cut from the reply as it stands so that no digit can change
 */
public record RawRow(String key, long lastUpdatedTime, String columns) {

  static ListPage<RawRow> readPage(byte[] body) throws IOException {
    List<RawRow> rows = null;
    String cursor = null;
    try (JsonParser json = Json.MAPPER.createParser(body)) {
      expect(json.nextToken() == JsonToken.START_OBJECT, "an object");
      for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
        json.nextToken();
        switch (field) {
          case "items" -> rows = readRows(json, body);
          case "nextCursor" -> cursor = json.getValueAsString();
          default -> json.skipChildren();
        }
      }
    }
    if (rows == null) {
      throw new IOException("the reply has no items");
    }
    return new ListPage<>(rows, cursor, body.length);
  }

  private static List<RawRow> readRows(JsonParser json, byte[] body) throws IOException {
    List<RawRow> rows = new ArrayList<>();
    expect(json.isExpectedStartArrayToken(), "a list of rows");
    while (json.nextToken() == JsonToken.START_OBJECT) {
      rows.add(readRow(json, body));
    }
    expect(json.currentToken() == JsonToken.END_ARRAY, "a row");
    return rows;
  }

  private static RawRow readRow(JsonParser json, byte[] body) throws IOException {
    String key = null;
    Long updated = null;
    String columns = null;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      switch (field) {
        case "key" -> key = json.getValueAsString();
        case "lastUpdatedTime" -> updated = json.getLongValue();
        case "columns" -> columns = objectText(json, body);
        default -> json.skipChildren();
      }
    }
    if (key == null || updated == null || columns == null) {
      throw new IOException("a row lacks its key, lastUpdatedTime or columns");
    }
    return new RawRow(key, updated, columns);
  }

  private static String objectText(JsonParser json, byte[] body) throws IOException {
    expect(json.isExpectedStartObjectToken(), "columns as an object");
    int start = (int) json.currentTokenLocation().getByteOffset();
    json.skipChildren();
    int end = (int) json.currentLocation().getByteOffset();
    return new String(body, start, end - start, UTF_8);
  }

  private static void expect(boolean found, String what) throws IOException {
    if (!found) {
      throw new IOException("expected " + what);
    }
  }
}
