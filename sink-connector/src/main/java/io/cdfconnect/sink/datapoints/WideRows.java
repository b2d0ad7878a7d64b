package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.ALL_FIELDS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE_FIELDS;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/** Picks the fields of a wide row that each give a point. */
final class WideRows {
  /** A field. A listed one has the config's spelling, so that its series does not vary. */
  record Column(String name, JsonNode value) {}

  private final List<String> listed;
  private final boolean all;
  private final BiPredicate<Item, String> isMapped;

  /** {@code isMapped} says whether a field gives the row's series, time or status. */
  WideRows(List<String> listed, BiPredicate<Item, String> isMapped) {
    this.listed = listed;
    this.all = listed.contains(ALL_FIELDS);
    this.isMapped = isMapped;
  }

  List<Column> columns(Item row) {
    List<Column> columns = new ArrayList<>();
    for (String name : all ? Fields.names(row.data()) : listed) {
      JsonNode value = row.get(name);
      if (all ? !isMapped.test(row, name) : !value.isMissingNode()) {
        columns.add(new Column(name, value));
      }
    }
    if (columns.isEmpty()) {
      throw new BadMessageException(
          "The item is %s; expected a value in one of %s (%s). Correct the message, or that key."
              .formatted(Excerpt.of(row.data()), VALUE_FIELDS, String.join(", ", listed)));
    }
    // Debezium's deleted row has nulls for all but its key, and each of them stands for a point.
    if (all && !row.isDelete()) {
      columns.removeIf(column -> column.value().isNull());
    }
    return columns;
  }
}
