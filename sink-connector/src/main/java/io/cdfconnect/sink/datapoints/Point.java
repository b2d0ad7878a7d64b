package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.VALUE_TYPE;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.DatapointsConfig.ValueType;
import io.cdfconnect.sink.mapping.Convert;
import io.cdfconnect.sink.mapping.Numbers;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.mapping.Utf8;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One point. The series' type decides whether "7" is a number or text, and may not be known until
 * the point is sent, so it keeps both readings.
 */
final class Point extends Points {
  private static final int MAX_TEXT_BYTES = 1023;
  static final double MAX_NUMBER = 1e100;

  /** No long, double or boolean is longer as text. */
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
  private final @Nullable Object value;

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
    boolean primitive =
        given instanceof Long || given instanceof Double || given instanceof Boolean;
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

  boolean hasValue() {
    return value != null;
  }

  /** The value as a string series holds it. */
  String text() {
    return value instanceof String text ? text : Convert.text(value, series.valueOrigin());
  }

  boolean tellsType() {
    if (series.type() != ValueType.AUTO) {
      return true;
    }
    return value instanceof String text
        ? !text.isBlank() && !Numbers.isLocalSpelling(text)
        : value != null;
  }

  boolean asksForStrings() {
    ValueType type = series.type();
    return type == ValueType.AUTO ? !readsAsNumber : type == ValueType.STRING;
  }

  /** Why a point that tells no type must not decide it, which is for good; null for a null. */
  @Nullable String doubt() {
    if (value == null) {
      return null;
    }
    String why =
        Numbers.isLocalSpelling(value)
            ? "a comma or other mark could be a decimal sign, group digits or be plain text"
            : "it is blank";
    return series
        .valueOrigin()
        .refuse(
            value,
            "a value that shows the type of the new time series " + identity() + ", but " + why,
            "Send numbers as in 1234.5, or set " + VALUE_TYPE + "=string")
        .getMessage();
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
    boolean boxed = value == null || value instanceof Long || value instanceof Double;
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
