package io.cdfconnect.source.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.common.api.timeseries.HistoryApi.Slice;
import io.cdfconnect.common.api.timeseries.HistoryApi.Slices;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryRequestTest {
  private static final int LIMIT = 3;

  @Test
  void historyGoesOnAfterTheLastPointWhileCdfGivesACursorOrAFullSlice() {
    assertThat(next("more", 10)).isEqualTo(new Query(1, 11, null));
    assertThat(next(null, 10, 11, 12)).isEqualTo(new Query(1, 13, null));
  }

  @Test
  void anEmptySliceWithACursorIsFollowedByThatCursor() {
    assertThat(next("more")).isEqualTo(new Query(1, 5, "more"));
  }

  @Test
  void historyEndsWithAShortSliceAndNoCursorOrAtTheEndOfTime() {
    assertThat(next(null, 10)).isNull();
    assertThat(next(null, 1, 2, 4_102_444_799_999L)).isNull();
  }

  private static Query next(String cursor, long... times) {
    List<Point> points = LongStream.of(times).mapToObj(t -> new Point(t, 1.0, null, null)).toList();
    SeriesUpdate update =
        new SeriesUpdate(new Series(1, null, null, Series.NUMERIC), points, List.of());
    Slices reply = new Slices(List.of(new Slice(update, cursor)), LIMIT, 0);
    HistoryRequest chunk =
        new HistoryRequest(
            List.of(new Query(1, 5, null)), CompletableFuture.completedFuture(reply));
    chunk.await(Duration.ZERO);
    return chunk.parts().get(0).next();
  }
}
