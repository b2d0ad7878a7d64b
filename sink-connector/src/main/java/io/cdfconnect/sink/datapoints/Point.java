package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.DatapointsConfig.STATUS;

import io.cdfconnect.common.api.SeriesId;
import io.cdfconnect.sink.datapoints.DatapointsConfig.ValueType;
import io.cdfconnect.sink.mapping.BadMessageException;
import io.cdfconnect.sink.mapping.Convert;
import io.cdfconnect.sink.mapping.Numbers;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.mapping.Packed;
import io.cdfconnect.sink.mapping.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One point. The series' type decides whether "7" is a number or text, and may not be known until
 * the point is sent, so it keeps both readings.
 */
final class Point extends Points {
  private static final int MAX_TEXT_BYTES = 1023;
  static final double MAX_NUMBER = 1e100;

  /** No packed number or boolean is longer as text. */
  static final int MAX_PRIMITIVE_BYTES = 56;

  /** What the points of one series in one item share. */
  record Series(SeriesId id, ValueType type, Origin valueOrigin, int idBytes) {
    /** What each write is charged for its series, though most share one. */
    static final int HEAP_BYTES = 48;

    Series(SeriesId id, ValueType type, Origin valueOrigin) {
      this(id, type, valueOrigin, InsertRequest.maxBytes(id));
    }
  }

  final long timestamp;

  /** Null, text, a boolean or a number. */
  final @Nullable Object value;

  /** Null when the message gives none and the value needs none. */
  final @Nullable Status status;

  /** The value as a number, if {@link #readsAsNumber}. */
  final double number;

  final boolean readsAsNumber;
  private final short textBytes;

  /** Throws {@link BadMessageException} for a value that no series of either type takes. */
  Point(Series series, long timestamp, @Nullable Object given, @Nullable Status givenStatus) {
    super(series);
    Origin origin = series.valueOrigin();
    boolean primitive = Packed.fits(given) || given instanceof Boolean;
    String text = given == null || primitive ? null : Convert.text(given, origin);
    int bytes = text == null ? MAX_PRIMITIVE_BYTES : Utf8.length(text);
    if (bytes > MAX_TEXT_BYTES) {
      throw origin.refuse(given, "at most " + MAX_TEXT_BYTES + " bytes of UTF-8, not " + bytes);
    }
    this.timestamp = timestamp;
    this.textBytes = (short) bytes;
    this.value = primitive || given instanceof Number ? given : text;
    Object numeric = value instanceof String ? Numbers.read(value) : value;
    // An id such as "12e4567" overflows, and is still good text.
    this.readsAsNumber = numeric != null && (value == numeric || !overflows(numeric));
    this.number = readsAsNumber ? Convert.float64(numeric, origin) : 0;
    boolean needsBad = value == null || (value instanceof Number && !Double.isFinite(number));
    if (needsBad && givenStatus != null && !givenStatus.isBad()) {
      throw needsBadStatus(givenStatus);
    }
    this.status = needsBad && givenStatus == null ? Status.BAD : givenStatus;
  }

  private static boolean overflows(Object numeric) {
    return !(numeric instanceof Double) && Double.isInfinite(((Number) numeric).doubleValue());
  }

  boolean fitsNumericSeries() {
    if (!readsAsNumber) {
      return value == null;
    }
    return Math.abs(number) <= MAX_NUMBER
        || (status == null ? !Double.isFinite(number) : status.isBad());
  }

  /** The text "NaN" is an ordinary value in a string series, and Bad only in a numeric one. */
  @Nullable Status statusAsNumber() {
    return status == null && !Double.isFinite(number) ? Status.BAD : status;
  }

  /** Why it does not {@linkplain #fitsNumericSeries fit a numeric series}. */
  BadMessageException misfit() {
    if (readsAsNumber) {
      return needsBadStatus(status == null ? Status.GOOD : status);
    }
    if (Numbers.isLocalSpelling(value)) {
      return Convert.notANumber(value, series.valueOrigin());
    }
    return series
        .valueOrigin()
        .refuse(value, "a number, since the time series " + series.id() + " is numeric");
  }

  private BadMessageException needsBadStatus(Status given) {
    return series
        .valueOrigin()
        .refuse(
            value,
            "a number from -1e100 to 1e100, or text, since the status is " + given,
            "CDF takes null, NaN, infinities and larger numbers only with a Bad status: send one,"
                + " or correct "
                + STATUS);
  }

  @Override
  void addTo(List<Point> points) {
    points.add(this);
  }

  @Override
  public int bytes() {
    return InsertRequest.maxBytes(textBytes, status);
  }

  @Override
  public long heapBytes() {
    return ownHeapBytes() + Series.HEAP_BYTES;
  }

  /** Without its {@link Series}. */
  long ownHeapBytes() {
    boolean boxed = value == null || Packed.fits(value);
    return 48L + (boxed ? 24 : 56 + textBytes) + (status == null ? 0 : 48);
  }

  @Override
  public long first() {
    return timestamp;
  }

  @Override
  public long last() {
    return timestamp;
  }
}
