package io.cdfconnect.it.debezium;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.io.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One of the recipe's tables, and its two copies in CDF.
 *
 * @param key the SQL that gives a row's key as text
 */
record Table(String name, String view, String idPrefix, String key) {
  static final List<Table> ALL =
      List.of(
          new Table("stations", "erp:Station/v1", "station-", "id::text"),
          new Table("pumps", "erp:Pump/v1", "pump-", "id::text"),
          new Table("inspections", "erp:Inspection/v1", "inspection-", "pump_id || '|' || number"));

  /** The view's nodes as rows by key, with each relation turned back into a foreign key. */
  Map<String, ?> nodes(EmulatedProject cdf) {
    Map<String, Object> rows = new HashMap<>();
    for (JsonNode node : cdf.instances(view)) {
      String id = withoutPrefix(node, idPrefix);
      Map<String, Object> row = new HashMap<>(Map.of("id", id));
      node.path("properties")
          .forEachEntry(
              (property, value) -> {
                if (value.isObject()) {
                  row.put(property + "_id", withoutPrefix(value, property + "-"));
                } else {
                  row.put(new SnakeCaseStrategy().translate(property), value);
                }
              });
      rows.put(id, row);
    }
    return rows;
  }

  Map<String, ?> rawRows(EmulatedProject cdf) {
    return cdf.rows("erp", "erp.public." + name);
  }

  /**
   * Names the rows that only the table or only the copy has, or in which they differ. PostgreSQL
   * reads each value of the copy as its column's type, so that spelling does not count.
   */
  List<String> differences(Postgres database, Map<String, ?> copy) {
    return database
        .run(
            """
            SELECT '%1$s ' || key
            FROM (SELECT %2$s AS key, to_jsonb(t) AS original FROM %1$s t) AS originals
            FULL JOIN jsonb_each($json$%3$s$json$) USING (key)
            WHERE original IS DISTINCT FROM to_jsonb(jsonb_populate_record(NULL::%1$s, value))"""
                .formatted(name, key, Json.text(copy)))
        .lines()
        .toList();
  }

  private static String withoutPrefix(JsonNode node, String prefix) {
    String id = node.path("externalId").asText();
    assertThat(id).startsWith(prefix);
    return id.substring(prefix.length());
  }
}
