package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Packed;
import java.util.Arrays;
import java.util.List;

/** Several plain points as one write, in three arrays. */
final class PlainRun extends Plain {
  private final long[] times;
  private final long[] bits;
  private final byte[] forms;

  private PlainRun(Point.Series series, long[] times, long[] bits, byte[] forms) {
    super(series);
    this.times = times;
    this.bits = bits;
    this.forms = forms;
  }

  /** Copies a part of the arrays, which must not be empty. */
  static Plain of(Point.Series series, long[] times, long[] bits, byte[] forms, int from, int to) {
    if (to - from == 1) {
      return new PlainPoint(series, times[from], bits[from], forms[from]);
    }
    return new PlainRun(
        series,
        Arrays.copyOfRange(times, from, to),
        Arrays.copyOfRange(bits, from, to),
        Arrays.copyOfRange(forms, from, to));
  }

  @Override
  List<Points> halves() {
    int middle = times.length / 2;
    return List.of(
        of(series, times, bits, forms, 0, middle),
        of(series, times, bits, forms, middle, times.length));
  }

  @Override
  long time(int index) {
    return times[index];
  }

  @Override
  double number(int index) {
    return Packed.toDouble(bits[index], forms[index]);
  }

  @Override
  void addTo(List<Point> points) {
    for (int i = 0; i < times.length; i++) {
      points.add(new Point(series, times[i], Packed.unpack(bits[i], forms[i]), null));
    }
  }

  @Override
  public int points() {
    return times.length;
  }

  @Override
  public long heapBytes() {
    return 96 + Point.Series.HEAP_BYTES + 17L * times.length;
  }
}
