package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.DatapointsConfig.ALL_FIELDS;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.ID;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.TIMESTAMP;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.VALUE_FIELDS;
import static io.cdfconnect.sink.mapping.MappingKeys.EXTERNAL_ID;
import static io.cdfconnect.sink.mapping.MappingKeys.SPACE;

import io.cdfconnect.sink.mapping.Excerpt;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Item;
import io.cdfconnect.sink.mapping.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks the fields of a wide row that each give a point. */
final class WideRows {
  /** The fields that give the time and status when no template does. */
  private static final Map<String, String> DEFAULTS =
      Map.of(TIMESTAMP, "${item.timestamp}", STATUS, "${item.status}");

  /** A field; a listed one has the config's spelling, so that its series does not vary. */
  record Column(String name, @Nullable Object value) {}

  private final List<String> listed;
  private final boolean all;
  private final List<Template> templates = new ArrayList<>();

  WideRows(DatapointsConfig config) {
    listed = config.valueFields();
    all = listed.contains(ALL_FIELDS);
    for (String key : List.of(EXTERNAL_ID, SPACE, ID, TIMESTAMP, STATUS)) {
      Template template = config.template(key);
      if (template != null) {
        templates.add(template);
      } else if (DEFAULTS.containsKey(key)) {
        templates.add(Template.compile(key, DEFAULTS.get(key)));
      }
    }
  }

  List<Column> columns(Item row) {
    List<Column> columns = new ArrayList<>();
    if (all) {
      Fields.forEach(
          row.data(),
          (name, value) -> {
            if (!isUsed(row, name)) {
              columns.add(new Column(name, value));
            }
          });
    } else {
      for (String name : listed) {
        Object value = row.get(name);
        if (!Fields.isAbsent(value)) {
          columns.add(new Column(name, value));
        }
      }
    }
    if (columns.isEmpty()) {
      throw new BadMessageException(
          "The item is %s; expected a value in one of %s (%s). Correct the message, or that key."
              .formatted(Excerpt.of(row.data()), VALUE_FIELDS, String.join(", ", listed)));
    }
    // Debezium's deleted row has nulls for all but its key, and each of them stands for a point.
    if (all && !row.isDelete()) {
      columns.removeIf(column -> column.value() == null);
    }
    return columns;
  }

  private boolean isUsed(Item row, String field) {
    for (Template template : templates) {
      if (template.uses(row, field)) {
        return true;
      }
    }
    return false;
  }
}
