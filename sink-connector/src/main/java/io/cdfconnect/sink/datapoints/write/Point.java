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
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.Write;
import org.jspecify.annotations.Nullable;

/**
 * One point. The series' type decides whether "7" is a number or text, and may not be known until
 * the point is sent, so the point keeps both readings.
 */
public final class Point implements Write {
  private static final double MAX_NUMBER = 1e100;

  /**
   * What the points of one series share.
   *
   * @param heapBytes what each write is charged for it, which is nothing while it is cached
   */
  public record Series(
      SeriesId id, ValueType type, Origin valueOrigin, SeriesDetails details, int heapBytes) {
    public Series(SeriesId id, ValueType type, Origin origin, SeriesDetails details) {
      this(id, type, origin, details, 96 + InsertRequest.maxBytes(id) / 3 + details.heapBytes());
    }

    /** The same series, for a cache that answers for its heap. */
    public Series uncharged() {
      return new Series(id, type, valueOrigin, details, 0);
    }
  }

  /** Why a text may not be meant as text: a clause, and a sentence with the cure. */
  public record Doubt(String why, String cure) {}

  final Series series;
  final long timestamp;

  /** It is null when the message gives none and the value needs none. */
  final @Nullable Status status;

  /** The value as a number, if it reads as one. */
  final double number;

  private final Spelling spelling;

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
    this.series = series;
    Origin origin = series.valueOrigin();
    this.timestamp = timestamp;
    this.spelling = Spelling.of(given, numeric != null, doubt, origin);
    this.number = numeric == null ? 0 : Convert.float64(numeric, origin);
    boolean needsBad = given.isNull() || (given.isNumber() && !Double.isFinite(number));
    if (needsBad && givenStatus != null && !givenStatus.isBad()) {
      throw needsBadStatus(givenStatus);
    }
    this.status = needsBad && givenStatus == null ? Status.BAD : givenStatus;
  }

  boolean hasValue() {
    return spelling.hasValue();
  }

  /** The value as a string series holds it. */
  String text() {
    return Convert.text(spelling.value(number), series.valueOrigin());
  }

  /** Whether a series that is created for this point may take its type from it. */
  boolean tellsType() {
    return series.type() != ValueType.AUTO || (hasValue() && spelling.doubt() == null);
  }

  boolean asksForStrings() {
    return series.type() == ValueType.AUTO
        ? !spelling.isNumber()
        : series.type() == ValueType.STRING;
  }

  /** Why this point must not decide a series' type, which is for good. A null has no reason. */
  @Nullable String doubt() {
    Doubt doubt = spelling.doubt();
    if (doubt == null) {
      return null;
    }
    String expected = "a value that shows the type of the new time series " + series.id();
    String cure = doubt.cure() + ". If it is text, set " + VALUE_TYPE + "=string";
    return refuse(expected + ", but " + doubt.why(), cure).getMessage();
  }

  boolean fitsNumericSeries() {
    if (!spelling.isNumber()) {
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
    if (spelling.isNumber()) {
      return needsBadStatus(status == null ? Status.GOOD : status);
    }
    String expected = "a number, since the time series " + series.id() + " is numeric";
    String cure = "Correct the message or " + VALUE + ", or list a word that means no value in ";
    Doubt doubt = spelling.doubt();
    return doubt == null
        ? refuse(expected, cure + NULL_VALUES)
        : refuse(expected + ", but " + doubt.why(), doubt.cure());
  }

  private BadMessageException needsBadStatus(Status given) {
    return refuse(
        "a number from -1e100 to 1e100, or text, since the status is " + given,
        "CDF takes null, NaN, infinities and larger numbers only with a Bad status: send one, or correct "
            + STATUS);
  }

  private BadMessageException refuse(String expected, String cure) {
    return series.valueOrigin().refuse(spelling.value(number), expected, cure);
  }

  @Override
  public SeriesId identity() {
    return series.id();
  }

  @Override
  public int identityBytes() {
    return InsertRequest.maxBytes(series.id());
  }

  @Override
  public int bytes() {
    return InsertRequest.maxBytes(spelling.textBytes(), status);
  }

  @Override
  public long heapBytes() {
    long statusBytes = status == null || status.isCategory() ? 0 : 48;
    return 40 + statusBytes + spelling.heapBytes() + series.heapBytes();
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
