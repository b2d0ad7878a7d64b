package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.BadMessageException;
import io.cdfconnect.sink.mapping.Item;
import io.cdfconnect.sink.mapping.NumberRows;
import io.cdfconnect.sink.mapping.Packed;
import io.cdfconnect.sink.pipeline.Target.Writes;
import org.jspecify.annotations.Nullable;

/**
 * Short cuts for {@linkplain Plain plain} points that need no mapping: a {@code timestamp} in epoch
 * milliseconds and a {@code value}, alone or in rows. Each method either adds what the general
 * mapping would, or adds nothing and returns false, so that only that mapping finds faults.
 */
final class BarePoints {
  private final SeriesMapping seriesMapping;
  private final PointMapping pointMapping;
  private final Collisions collisions;
  private final RunBuilder run;

  BarePoints(
      SeriesMapping seriesMapping,
      PointMapping pointMapping,
      Collisions collisions,
      RunBuilder run) {
    this.seriesMapping = seriesMapping;
    this.pointMapping = pointMapping;
    this.collisions = collisions;
    this.run = run;
  }

  /** Takes an item that is a {@link BareReading} of a recent series. */
  boolean addItem(Item item, Writes out) {
    BareReading reading = item.isDelete() ? null : BareReading.of(item.data());
    return reading != null && add(reading, out);
  }

  /** Takes a reading of a recent series. */
  boolean add(BareReading reading, Writes out) {
    if (!apply() || !pointMapping.isMillisInRange(reading.timestamp())) {
      return false;
    }
    Point.Series series =
        seriesMapping.recentlyNamed(reading.externalId(), pointMapping.valueOrigin);
    if (series != null) {
      run.addPlain(series, reading.timestamp(), reading.valueBits(), reading.valueForm(), out);
    }
    return series != null;
  }

  /** Takes all of a batch's rows, or none. */
  boolean addRows(
      Point.Series series, NumberRows rows, Reading head, @Nullable Status ofBatch, Writes out) {
    int time = rows.columns().indexOf(BareReading.TIMESTAMP);
    int value = rows.columns().indexOf(BareReading.VALUE);
    if (!apply()
        || time < 0
        || value < 0
        || rows.columns().size() != 2
        || !areMillisInRange(rows, time)
        || !isGood(head.nested(rows.get(0)), ofBatch)) {
      return false;
    }
    for (int row = 0; row < rows.size(); row++) {
      run.addPlain(series, rows.bits(row, time), rows.bits(row, value), rows.form(row, value), out);
    }
    return true;
  }

  private boolean apply() {
    return pointMapping.hasNoTemplate() && collisions.ignoresWholeMillis();
  }

  private boolean areMillisInRange(NumberRows rows, int column) {
    for (int row = 0; row < rows.size(); row++) {
      if (rows.form(row, column) != Packed.WHOLE
          || !pointMapping.isMillisInRange(rows.bits(row, column))) {
        return false;
      }
    }
    return true;
  }

  /** A status that is no number is the same in every row. */
  private boolean isGood(Reading firstRow, @Nullable Status ofBatch) {
    try {
      Status own = pointMapping.status(firstRow);
      return Plain.takes(own != null ? own : ofBatch);
    } catch (BadMessageException badStatus) {
      return false;
    }
  }
}
