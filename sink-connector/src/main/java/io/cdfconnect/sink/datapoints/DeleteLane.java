package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.SeriesId;
import io.cdfconnect.common.api.TimeSeriesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.pipeline.Item;
import io.cdfconnect.sink.pipeline.Lane;
import io.cdfconnect.sink.pipeline.Limits;
import io.cdfconnect.sink.pipeline.Outcome;
import io.cdfconnect.sink.pipeline.Reply;
import io.cdfconnect.sink.pipeline.Write;
import java.util.List;
import java.util.Set;

/** Requests that delete ranges of points. */
record DeleteLane(TimeSeriesApi api) implements Lane<DeleteLane.Delete> {
  private static final Limits LIMITS = Limits.items(TimeSeriesApi.MAX_SERIES);

  /** One range of one series. */
  record Delete(TimeSeriesApi.Range range) implements Write {
    @Override
    public SeriesId identity() {
      return range.series();
    }

    /** In JSON, an escape is twice what UTF-8 needs for the longest character. */
    @Override
    public int bytes() {
      return 128 + 2 * InsertRequest.maxBytes(range.series());
    }

    @Override
    public long first() {
      return range.begin();
    }

    @Override
    public long last() {
      return range.end() - 1;
    }

    @Override
    public boolean deletes() {
      return true;
    }
  }

  @Override
  public Limits limits() {
    return LIMITS;
  }

  @Override
  public Budget budget() {
    return TimeSeriesApi.DATAPOINTS;
  }

  @Override
  public Merge merge(Delete earlier, Delete later) {
    return Merge.NEVER;
  }

  @Override
  public Reply<Delete> send(List<Item<Delete>> items) {
    try {
      api.delete(items.stream().map(item -> item.last().range()).toList());
      return Reply.all(Outcome.STORED);
    } catch (RefusedException refusal) {
      Set<SeriesId> missing = Refusals.listed(refusal, "missing");
      List<Item<Delete>> moot =
          items.stream().filter(item -> missing.contains(item.last().identity())).toList();
      if (moot.isEmpty()) {
        throw refusal;
      }
      // A series that is not there has no points to delete.
      Reply<Delete> reply = Reply.all(Outcome.RESEND);
      moot.forEach(item -> reply.with(item, Outcome.DROPPED));
      return reply;
    }
  }
}
