package io.cdfconnect.source.raw;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawRow;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.list.ListSplit;
import io.cdfconnect.source.list.ListedItem;
import io.cdfconnect.source.list.Listing;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;

/** Lists the rows of one RAW table. */
record TableListing(RawApi api) implements Listing<RawRow> {
  /** Rows of one table need not have the same columns, so these travel as JSON text. */
  private static final Schema SCHEMA =
      SchemaBuilder.struct()
          .name("io.cdfconnect.RawRow")
          .field("key", Schema.STRING_SCHEMA)
          .field("lastUpdatedTime", Timestamp.SCHEMA)
          .field("columns", Schema.STRING_SCHEMA)
          .build();

  @Override
  public Map<String, String> name() {
    return Map.of("database", api.table().database(), "table", api.table().name());
  }

  @Override
  public String resource() {
    return api.table().database() + "/" + api.table().name();
  }

  @Override
  public String topicPart() {
    return api.table().name();
  }

  @Override
  public boolean sorted() {
    return false;
  }

  @Override
  public int maxLimit() {
    return RawApi.MAX_ROWS;
  }

  @Override
  public int maxSplits() {
    return api.client().concurrency(RawApi.BUDGET);
  }

  @Override
  public long askTime() {
    return api.probe();
  }

  @Override
  public ListPage<RawRow> read(ListSplit split, int limit) {
    return api.rows(split.window(), split.cursor(), limit);
  }

  @Override
  public List<ListedItem> convert(List<RawRow> rows) {
    return rows.stream().map(TableListing::item).toList();
  }

  @Override
  public List<ListSplit> split(TimeWindow window, int splits) {
    return api.cursors(window, splits).stream()
        .map(cursor -> new ListSplit(window, null, cursor))
        .toList();
  }

  private static ListedItem item(RawRow row) {
    Struct value =
        new Struct(SCHEMA)
            .put("key", row.key())
            .put("lastUpdatedTime", Timestamp.toLogical(Timestamp.SCHEMA, row.lastUpdatedTime()))
            .put("columns", row.columns());
    return new ListedItem(
        row.key(), row.lastUpdatedTime(), row.columns().hashCode(), Change.of(row.key(), value));
  }
}
