package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import io.cdfconnect.source.feed.Change;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Converts updates to messages in each of the formats that {@code cdf.message.format} offers.
 *
 * <p>When one update holds both deletes and points, CDF does not say which came first. The deletes
 * are sent first, because that order cannot lose a point.
 */
enum MessageFormat {
  POINT {
    @Override
    List<Change> changes(List<SeriesUpdate> updates) {
      List<Change> changes = new ArrayList<>();
      for (SeriesUpdate update : updates) {
        SeriesMessages messages = new SeriesMessages(update.series());
        for (Range range : update.deletes()) {
          changes.add(messages.delete(DatapointSchemas.POINT, range));
        }
        for (Point point : update.points()) {
          changes.add(messages.point(point));
        }
      }
      return changes;
    }
  },

  /** Gathers a series' points from the whole page: a writer often sends one for each at a time. */
  BATCH {
    @Override
    List<Change> changes(List<SeriesUpdate> updates) {
      List<Change> changes = new ArrayList<>();
      // Grouped by key, not by id, so a re-created series stays behind the one it replaces.
      Map<String, BatchMessageBuilder> open = new LinkedHashMap<>();
      for (SeriesUpdate update : updates) {
        open.computeIfAbsent(update.series().name(), key -> new BatchMessageBuilder(changes))
            .add(update);
      }
      open.values().forEach(BatchMessageBuilder::close);
      return changes;
    }
  };

  abstract List<Change> changes(List<SeriesUpdate> updates);
}
