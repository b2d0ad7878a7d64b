package io.cdfconnect.sink.raw;

import io.cdfconnect.common.api.RawApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.pipeline.Item;
import io.cdfconnect.sink.pipeline.Lane;
import io.cdfconnect.sink.pipeline.Limits;
import io.cdfconnect.sink.pipeline.Outcome;
import io.cdfconnect.sink.pipeline.Reply;
import java.util.List;

/** The inserts, or the deletes, of one table. Both are safe to repeat after a partial write. */
record TableLane(RawApi api, boolean deletes) implements Lane<RowWrite> {
  private static final Limits INSERTS = Limits.items(RawApi.MAX_ROWS);
  private static final Limits DELETES = Limits.items(RawApi.MAX_DELETES);

  @Override
  public Limits limits() {
    return deletes ? DELETES : INSERTS;
  }

  @Override
  public Budget budget() {
    return RawApi.BUDGET;
  }

  /** An insert replaces the whole row, and CDF does not say which of two with one key would win. */
  @Override
  public Merge merge(RowWrite earlier, RowWrite later) {
    return Merge.REPLACE;
  }

  @Override
  public Reply<RowWrite> send(List<Item<RowWrite>> items) {
    List<byte[]> rows = items.stream().map(item -> item.last().encoded()).toList();
    if (deletes) {
      api.delete(rows);
    } else {
      api.insert(rows);
    }
    return Reply.all(Outcome.STORED);
  }
}
