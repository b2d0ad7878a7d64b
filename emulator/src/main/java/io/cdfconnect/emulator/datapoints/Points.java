package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.util.Objects.requireNonNull;

import io.cdfconnect.emulator.api.Json;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A list of points in primitive arrays, so that millions of them stay cheap. */
public final class Points {
  static final long MIN_TIME = -2_208_988_800_000L;
  static final long MAX_TIME = 4_102_444_799_999L;

  /** A NaN that no client's NaN is stored as. */
  private static final long NO_NUMBER = 0x7FF8_0000_0000_0001L;

  private final boolean strings;
  private long[] times;
  private int[] codes;
  private long[] numbers;
  private @Nullable String[] texts;
  private int size;

  Points(boolean strings, int capacity) {
    this.strings = strings;
    times = new long[capacity];
    codes = new int[capacity];
    numbers = new long[strings ? 0 : capacity];
    texts = new String[strings ? capacity : 0];
  }

  public int size() {
    return size;
  }

  boolean strings() {
    return strings;
  }

  long time(int i) {
    return times[i];
  }

  int code(int i) {
    return codes[i];
  }

  boolean hasValue(int i) {
    return strings ? texts[i] != null : numbers[i] != NO_NUMBER;
  }

  double number(int i) {
    return Double.longBitsToDouble(numbers[i]);
  }

  String string(int i) {
    return requireNonNull(texts[i]);
  }

  Datapoint get(int i) {
    Object value = !hasValue(i) ? null : strings ? string(i) : Double.valueOf(number(i));
    return new Datapoint(times[i], value, Integer.toUnsignedLong(codes[i]));
  }

  void addNumber(long time, double value, int code) {
    if (!(Math.abs(value) <= 1e100) && !StatusCodes.isBad(code)) {
      throw badRequest("Datapoint value must be finite and within 1e100, unless its status is Bad");
    }
    int i = append(time, code);
    numbers[i] = Double.doubleToLongBits(value);
  }

  void addString(long time, String value, int code) {
    if (Json.utf8Length(value) > 1023) {
      throw badRequest("String datapoint value must be at most 1023 bytes");
    }
    int i = append(time, code);
    texts[i] = value;
  }

  void addWithoutValue(long time, int code) {
    if (!StatusCodes.isBad(code)) {
      throw badRequest("Datapoint value is required, unless its status is Bad");
    }
    int i = append(time, code);
    if (strings) {
      texts[i] = null;
    } else {
      numbers[i] = NO_NUMBER;
    }
  }

  private int append(long time, int code) {
    if (time < MIN_TIME || time > MAX_TIME) {
      throw badRequest("Datapoint timestamp must be between " + MIN_TIME + " and " + MAX_TIME);
    }
    reserve(1);
    times[size] = time;
    codes[size] = code;
    return size++;
  }

  /** Appends a part of another list, or a later part of this one. */
  void addAll(Points source, int from, int to) {
    int count = to - from;
    reserve(count);
    System.arraycopy(source.times, from, times, size, count);
    System.arraycopy(source.codes, from, codes, size, count);
    if (strings) {
      System.arraycopy(source.texts, from, texts, size, count);
    } else {
      System.arraycopy(source.numbers, from, numbers, size, count);
    }
    size += count;
  }

  private void reserve(int more) {
    if (size + more > times.length) {
      int capacity = Math.max(size + more, times.length + times.length / 2 + 4);
      times = Arrays.copyOf(times, capacity);
      codes = Arrays.copyOf(codes, capacity);
      numbers = Arrays.copyOf(numbers, strings ? 0 : capacity);
      texts = Arrays.copyOf(texts, strings ? capacity : 0);
    }
  }

  /**
   * These points in order of time, one for each timestamp. CDF does not say which of two in one
   * request wins, so here it is the first: the one that a client is least likely to want.
   */
  Points ordered() {
    if (IntStream.range(1, size).allMatch(i -> times[i - 1] < times[i])) {
      return this;
    }
    Points ordered = new Points(strings, size);
    IntStream.range(0, size)
        .boxed()
        .sorted(Comparator.comparingLong(i -> times[i]))
        .forEachOrdered(
            i -> {
              if (ordered.size == 0 || ordered.times[ordered.size - 1] != times[i]) {
                ordered.addAll(this, i, i + 1);
              }
            });
    return ordered;
  }

  /** In an ordered list, the index of the first point at or after the time. */
  int indexOf(long time) {
    int found = Arrays.binarySearch(times, 0, size, time);
    return found >= 0 ? found : -found - 1;
  }

  /** Merges ordered points into this ordered list, overwriting equal timestamps. */
  void upsert(Points fresh) {
    int start = fresh.size == 0 ? size : indexOf(fresh.times[0]);
    if (start == size) {
      addAll(fresh, 0, fresh.size);
      return;
    }
    Points tail = new Points(strings, size - start);
    tail.addAll(this, start, size);
    size = start;
    int next = 0;
    for (int i = 0; i < fresh.size; i++) {
      addAll(tail, next, tail.indexOf(fresh.times[i]));
      addAll(fresh, i, i + 1);
      next = tail.indexOf(fresh.times[i] + 1);
    }
    addAll(tail, next, tail.size);
  }

  void delete(long inclusiveBegin, long exclusiveEnd) {
    int from = indexOf(exclusiveEnd);
    int to = size;
    size = indexOf(inclusiveBegin);
    addAll(this, from, to);
  }
}
