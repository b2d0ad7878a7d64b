package io.cdfconnect.source.raw;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawRow;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.list.Entry;
import io.cdfconnect.source.list.Listing;
import io.cdfconnect.source.list.Strand;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;

/** The rows of one table. */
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
  public int maxStrands() {
    return api.client().concurrency(RawApi.BUDGET);
  }

  @Override
  public long askTime() {
    return api.probe();
  }

  @Override
  public ListPage<RawRow> read(Strand strand, int limit) {
    return api.rows(strand.window(), strand.cursor(), limit);
  }

  @Override
  public List<Entry> entries(List<RawRow> rows) {
    return rows.stream().map(TableListing::entry).toList();
  }

  @Override
  public List<Strand> split(TimeWindow window, int strands) {
    return api.cursors(window, strands).stream()
        .map(cursor -> new Strand(window, null, cursor))
        .toList();
  }

  private static Entry entry(RawRow row) {
    Struct value =
        new Struct(SCHEMA)
            .put("key", row.key())
            .put("lastUpdatedTime", Timestamp.toLogical(Timestamp.SCHEMA, row.lastUpdatedTime()))
            .put("columns", row.columns());
    return new Entry(
        row.key(), row.lastUpdatedTime(), row.columns().hashCode(), Change.of(row.key(), value));
  }
}
