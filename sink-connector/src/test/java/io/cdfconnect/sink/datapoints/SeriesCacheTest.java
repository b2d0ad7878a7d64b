package io.cdfconnect.sink.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesDetails;
import io.cdfconnect.sink.datapoints.write.Point;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.junit.jupiter.api.Test;

class SeriesCacheTest {
  private final SeriesCache cache = new SeriesCache(10_000);

  @Test
  void moreSeriesThanFitStillLeaveHitsAndTheOthersAreCharged() {
    List<Point.Series> offered = IntStream.range(0, 100).mapToObj(this::offer).toList();

    assertThat(offered)
        .anyMatch(series -> series.heapBytes() == 0)
        .anyMatch(series -> series.heapBytes() > 0);
    assertThat(offered)
        .allSatisfy(
            series ->
                assertThat(cache.get(series.id()))
                    .isEqualTo(series.heapBytes() == 0 ? series : null));
  }

  @Test
  void seriesThatHaveGoneQuietMakeWayInTheEnd() {
    IntStream.range(0, 100).forEach(this::offer);
    IntStream.range(0, 1000).forEach(unused -> offer(-1));

    assertThat(cache.get(new SeriesId.Internal(-1))).isNotNull();
  }

  private Point.Series offer(int id) {
    return cache.offer(
        new Point.Series(
            new SeriesId.Internal(id),
            DatapointsConfig.ValueType.AUTO,
            new Origin("value", null),
            SeriesDetails.none(new AbstractConfig(new ConfigDef(), Map.of(), false))));
  }
}
