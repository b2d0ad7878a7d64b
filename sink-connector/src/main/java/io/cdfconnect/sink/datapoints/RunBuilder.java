package io.cdfconnect.sink.datapoints;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.mapping.Packed;
import io.cdfconnect.sink.pipeline.Target.Writes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a message's successive points of one series into a write, packed if all are plain. */
final class RunBuilder {
  private final PointsLane lane;
  private Point.@Nullable Series series;

  // The points so far are all in the arrays, or all in the list.
  private final long[] times = new long[Run.MAX_POINTS];
  private final long[] bits = new long[Run.MAX_POINTS];
  private final byte[] forms = new byte[Run.MAX_POINTS];
  private int packed;
  private final List<Point> unpacked = new ArrayList<>();

  RunBuilder(PointsLane lane) {
    this.lane = lane;
  }

  /** Throws as {@link Point}'s constructor does. */
  void add(
      Point.Series of, long time, @Nullable Object value, @Nullable Status status, Writes out) {
    if (Plain.takes(value, status) && value instanceof Number number) {
      addPlain(of, time, Packed.bits(number), Packed.form(number), out);
    } else {
      Point point = new Point(of, time, value, status);
      makeRoom(of, out);
      addUnpacked(point);
    }
  }

  /** Adds a point that {@link Plain#takes}. */
  void addPlain(Point.Series of, long time, long valueBits, byte form, Writes out) {
    makeRoom(of, out);
    if (unpacked.isEmpty() && (packed == 0 || (time > times[packed - 1] && of.equals(series)))) {
      times[packed] = time;
      bits[packed] = valueBits;
      forms[packed++] = form;
    } else {
      addUnpacked(new Point(of, time, Packed.unpack(valueBits, form), null));
    }
  }

  /** Hands over the points so far, if any. */
  void end(Writes out) {
    if (packed > 0) {
      out.add(lane, takePacked());
    } else if (!unpacked.isEmpty()) {
      Points points = Run.of(unpacked);
      unpacked.clear();
      out.add(lane, points);
    }
    series = null;
  }

  private void makeRoom(Point.Series of, Writes out) {
    if (series == null
        || packed + unpacked.size() == Run.MAX_POINTS
        || !series.id().equals(of.id())) {
      end(out);
      series = of;
    }
  }

  private void addUnpacked(Point point) {
    if (packed > 0) {
      takePacked().addTo(unpacked);
    }
    unpacked.add(point);
  }

  private Plain takePacked() {
    int count = packed;
    packed = 0;
    return PlainRun.of(requireNonNull(series), times, bits, forms, 0, count);
  }
}
