package io.cdfconnect.sink.raw;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.function.Supplier;

/** The inserts, or the deletes, of one table. Both are safe to repeat after a partial write. */
record RawWriter(RawApi api, boolean deletes) implements BatchWriter<RowWrite> {
  @Override
  public BatchLimits limits() {
    return new BatchLimits(RawApi.BUDGET, deletes ? RawApi.MAX_DELETES : RawApi.MAX_ROWS);
  }

  /** An insert replaces the whole row, and CDF does not say which of two with one key would win. */
  @Override
  public Merge merge(RowWrite earlier, RowWrite later) {
    return Merge.REPLACE;
  }

  @Override
  public Reply<RowWrite> send(List<BatchItem<RowWrite>> items) {
    List<byte[]> rows = items.stream().map(item -> item.last().json()).toList();
    if (deletes) {
      api.delete(rows);
    } else {
      api.insert(rows);
    }
    return Reply.all(Outcome.STORED);
  }

  @Override
  public Supplier<Preview> preview(RowWrite write) {
    ObjectNode fields =
        Json.object().put("database", api.table().database()).put("table", api.table().name());
    fields.setAll(Preview.decode(write.json()));
    return () -> new Preview(deletes ? "delete" : "insert", fields);
  }
}
