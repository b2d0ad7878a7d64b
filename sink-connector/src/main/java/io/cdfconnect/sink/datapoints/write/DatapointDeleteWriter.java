package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.datapoints.series.SeriesRefusals;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Deletes ranges of points. */
public record DatapointDeleteWriter(TimeSeriesApi api)
    implements BatchWriter<DatapointDeleteWriter.Delete> {
  /** The points of one series from the first time to the last. */
  public record Delete(SeriesId identity, long first, long last) implements Write {
    /** In JSON, an escape is twice what UTF-8 needs for the longest character. */
    @Override
    public int bytes() {
      return 128 + 2 * InsertRequest.maxBytes(identity);
    }

    @Override
    public boolean deletes() {
      return true;
    }
  }

  @Override
  public BatchLimits limits() {
    return new BatchLimits(TimeSeriesApi.DATAPOINTS, TimeSeriesApi.MAX_SERIES);
  }

  /** Ranges that touch or overlap are joined, so an item is always one range without a gap. */
  @Override
  public Merge merge(Delete earlier, Delete later) {
    boolean touch = earlier.first <= later.last + 1 && later.first <= earlier.last + 1;
    return touch ? Merge.COMBINE : Merge.NEVER;
  }

  @Override
  public Reply<Delete> send(List<BatchItem<Delete>> items) {
    try {
      api.delete(items.stream().map(DatapointDeleteWriter::joined).toList());
      return Reply.all(Outcome.STORED);
    } catch (RefusedException refusal) {
      Set<SeriesId> missing = SeriesRefusals.listed(refusal, "missing");
      List<BatchItem<Delete>> moot =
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

  @Override
  public Supplier<Preview> preview(Delete delete) {
    return () -> PointPreview.of(delete);
  }

  private static TimeSeriesApi.Range joined(BatchItem<Delete> item) {
    long begin = item.writes().stream().mapToLong(Delete::first).min().orElseThrow();
    long last = item.writes().stream().mapToLong(Delete::last).max().orElseThrow();
    return new TimeSeriesApi.Range(item.last().identity(), begin, last + 1);
  }
}
