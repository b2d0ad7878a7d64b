package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Packed;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** One series' writes as one. Null unless all are plain, and each begins after the last ends. */
  static @Nullable Plain join(List<Points> writes) {
    int size = 0;
    long previous = Long.MIN_VALUE;
    for (Points write : writes) {
      if (!(write instanceof Plain plain) || plain.first() <= previous) {
        return null;
      }
      previous = plain.last();
      size += plain.points();
    }
    if (writes.size() == 1) {
      return (Plain) writes.get(0);
    }
    PlainRun run =
        new PlainRun(writes.get(0).series, new long[size], new long[size], new byte[size]);
    int at = 0;
    for (Points write : writes) {
      ((Plain) write).copyTo(run.times, run.bits, run.forms, at);
      at += write.points();
    }
    return run;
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
  void copyTo(long[] toTimes, long[] toBits, byte[] toForms, int at) {
    System.arraycopy(times, 0, toTimes, at, times.length);
    System.arraycopy(bits, 0, toBits, at, times.length);
    System.arraycopy(forms, 0, toForms, at, times.length);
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
