package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Packed;
import java.util.List;

/** One plain point. */
final class PlainPoint extends Plain {
  private final long time;
  private final long bits;
  private final byte form;

  PlainPoint(Point.Series series, long time, long bits, byte form) {
    super(series);
    this.time = time;
    this.bits = bits;
    this.form = form;
  }

  @Override
  long time(int index) {
    return time;
  }

  @Override
  double number(int index) {
    return Packed.toDouble(bits, form);
  }

  @Override
  void copyTo(long[] toTimes, long[] toBits, byte[] toForms, int at) {
    toTimes[at] = time;
    toBits[at] = bits;
    toForms[at] = form;
  }

  @Override
  void addTo(List<Point> points) {
    points.add(new Point(series, time, Packed.unpack(bits, form), null));
  }

  @Override
  public long heapBytes() {
    return 40 + Point.Series.HEAP_BYTES;
  }
}
