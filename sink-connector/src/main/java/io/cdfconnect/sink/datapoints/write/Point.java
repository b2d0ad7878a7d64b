package io.cdfconnect.sink.datapoints.write;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.NULL_VALUES;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE_TYPE;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig.ValueType;
import io.cdfconnect.sink.datapoints.details.SeriesDetails;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.Utf8;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One point. The series' type decides whether "7" is a number or text, and may not be known until
 * the point is sent, so the point keeps both readings.
 */
public final class Point extends Points {
  private static final int MAX_TEXT_BYTES = 1023;
  private static final double MAX_NUMBER = 1e100;

  /** What the points of one series in one item share. */
  public record Series(
      SeriesId id,
      ValueType type,
      Origin valueOrigin,
      SeriesDetails details,
      int idBytes,
      int heapBytes) {
    /** What each write is charged for its series, though most share one. */
    private static final int HEAP_BYTES = 48;

    public Series(SeriesId id, ValueType type, Origin valueOrigin, SeriesDetails details) {
      this(
          id,
          type,
          valueOrigin,
          details,
          InsertRequest.maxBytes(id),
          HEAP_BYTES + details.heapBytes());
    }
  }

  /** Why a text may not be meant as text: a clause, and a sentence with the cure. */
  public record Doubt(String why, String cure) {}

  final long timestamp;

  /** It is null when the message gives none and the value needs none. */
  final @Nullable Status status;

  /** The value as a number, if {@link #readsAsNumber}. */
  final double number;

  private final JsonNode value;
  private final boolean readsAsNumber;
  private final @Nullable Doubt doubt;
  private final short textBytes;

  /**
   * Throws {@link BadMessageException} for a value that no series of either type takes.
   *
   * @param given a scalar, or Jackson's null
   * @param numeric the number that it reads as, if any
   */
  public Point(
      Series series,
      long timestamp,
      JsonNode given,
      @Nullable JsonNode numeric,
      @Nullable Doubt doubt,
      @Nullable Status givenStatus) {
    super(series);
    Origin origin = series.valueOrigin();
    int bytes =
        given.isNumber()
            ? Numbers.maxTextLength(given)
            : given.isNull() ? 0 : Utf8.length(Convert.text(given, origin));
    if (bytes > MAX_TEXT_BYTES) {
      throw origin.refuse(given, "at most " + MAX_TEXT_BYTES + " bytes of UTF-8, not " + bytes);
    }
    this.timestamp = timestamp;
    this.textBytes = (short) bytes;
    this.value = given;
    this.doubt = doubt;
    this.readsAsNumber = numeric != null;
    this.number = numeric == null ? 0 : Convert.float64(numeric, origin);
    boolean needsBad = given.isNull() || (given.isNumber() && !Double.isFinite(number));
    if (needsBad && givenStatus != null && !givenStatus.isBad()) {
      throw needsBadStatus(givenStatus);
    }
    this.status = needsBad && givenStatus == null ? Status.BAD : givenStatus;
  }

  boolean hasValue() {
    return !value.isNull();
  }

  /** The value as a string series holds it. */
  String text() {
    return Convert.text(value, series.valueOrigin());
  }

  /** Whether a series that is created for this point may take its type from it. */
  boolean tellsType() {
    return series.type() != ValueType.AUTO || (hasValue() && doubt == null);
  }

  boolean asksForStrings() {
    return series.type() == ValueType.AUTO ? !readsAsNumber : series.type() == ValueType.STRING;
  }

  /** Why this point must not decide a series' type, which is for good. A null has no reason. */
  @Nullable String doubt() {
    if (doubt == null) {
      return null;
    }
    return series
        .valueOrigin()
        .refuse(
            value,
            "a value that shows the type of the new time series %s, but %s"
                .formatted(identity(), doubt.why()),
            doubt.cure() + ". If it is text, set " + VALUE_TYPE + "=string")
        .getMessage();
  }

  boolean fitsNumericSeries() {
    if (!readsAsNumber) {
      return !hasValue();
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
    String expected = "a number, since the time series " + series.id() + " is numeric";
    return doubt == null
        ? series
            .valueOrigin()
            .refuse(
                value,
                expected,
                "Correct the message or "
                    + VALUE
                    + ", or list a word that means no value in "
                    + NULL_VALUES)
        : series.valueOrigin().refuse(value, expected + ", but " + doubt.why(), doubt.cure());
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
    return ownHeapBytes() + series.heapBytes();
  }

  /** Without its {@link Series}. */
  long ownHeapBytes() {
    int valueBytes = value.isBigDecimal() ? 56 : value.isNumber() ? 24 : 64 + textBytes;
    return 48L + valueBytes + (status == null || status.isCategory() ? 0 : 48);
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
