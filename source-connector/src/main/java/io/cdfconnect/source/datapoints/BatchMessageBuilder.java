package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Status;
import io.cdfconnect.source.feed.Change;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Packs one series' updates into batch messages, in their original order. It starts a new message
 * when the current one is full or a delete comes.
 */
final class BatchMessageBuilder {
  private static final int MOST_POINTS = 5000;

  /** Leaves room within 512 KiB for the ids and for a schema embedded by JsonConverter. */
  private static final int MOST_BYTES = 500_000;

  // Sizes are upper bounds for JSON, the longest of the usual encodings.
  private static final int POINT_BYTES = 96;
  private static final int STATUS_BYTES = 40;

  private final List<Change> out;
  private final List<Point> points = new ArrayList<>();
  private @Nullable Series series;
  private int bytes;

  BatchMessageBuilder(List<Change> out) {
    this.out = out;
  }

  void add(SeriesUpdate update) {
    if (!update.series().equals(series) || !update.deletes().isEmpty()) {
      close();
      series = update.series();
    }
    for (Range range : update.deletes()) {
      out.add(new SeriesMessages(update.series()).delete(DatapointSchemas.BATCH, range));
    }
    for (Point point : update.points()) {
      int size = size(point);
      if (points.size() == MOST_POINTS || bytes + size > MOST_BYTES) {
        close();
      }
      points.add(point);
      bytes += size;
    }
  }

  /** Ends the message being filled, if any. */
  void close() {
    if (series != null && !points.isEmpty()) {
      out.add(new SeriesMessages(series).batch(points));
      points.clear();
      bytes = 0;
    }
  }

  private static int size(Point point) {
    Status status = point.status();
    return POINT_BYTES
        + size(point.text())
        + (status == null ? 0 : STATUS_BYTES + size(status.symbol()));
  }

  private static int size(@Nullable String text) {
    int size = 0;
    for (int i = 0; text != null && i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || Character.isSurrogate(c)) {
        size += 6;
      } else {
        size += c > '~' || c == '"' || c == '\\' ? 3 : 1;
      }
    }
    return size;
  }
}
