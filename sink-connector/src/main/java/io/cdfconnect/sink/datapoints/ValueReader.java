package io.cdfconnect.sink.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig.ValueType;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.datapoints.write.Point;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.input.Debezium;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.input.OtherFormats;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Makes a point of a reading's value, by {@code cdf.null.values} and the decimal separator. */
final class ValueReader {
  private static final Point.Doubt BLANK =
      new Point.Doubt("it is blank", "Send null for a reading without a value");
  private static final Point.Doubt BASE64 =
      new Point.Doubt("without a schema it could be a decimal in base64", Debezium.SCHEMAS_CURE);

  private final DecimalSeparator separator;
  private final boolean formatGivesType;
  private final Set<String> nullWords = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<Double> nullNumbers = new HashSet<>();

  ValueReader(DatapointsConfig config) {
    separator = DecimalSeparator.of(config.config());
    formatGivesType =
        config.valueType() == ValueType.AUTO && InputFormat.of(config.config()).givesReadings();
    for (String word : config.nullValues()) {
      nullWords.add(word);
      JsonNode number = Numbers.read(TextNode.valueOf(word));
      if (number != null) {
        nullNumbers.add(number.doubleValue());
      }
    }
  }

  /** Throws {@link BadMessageException} for a value that no series takes. */
  Point point(Point.Series series, long time, JsonNode value, @Nullable Status status, Item item) {
    JsonNode number = value.isBoolean() ? value : separator.read(value);
    if (!nullWords.isEmpty() && meansNoValue(value, number)) {
      Status bad = status != null && status.isBad() ? status : Status.BAD;
      return new Point(untyped(series), time, NullNode.getInstance(), null, null, bad);
    }
    if (!value.isTextual()) {
      return new Point(series, time, value, number, null, status);
    }
    // An id such as "12e4567" overflows, and is still good text.
    if (number != null && !number.isDouble() && Double.isInfinite(number.doubleValue())) {
      number = null;
    }
    if (formatGivesType && number != null && Numbers.read(value) == null) {
      return new Point(untyped(series), time, value, number, null, status);
    }
    return new Point(
        series, time, value, number, number == null ? doubt(value, item) : null, status);
  }

  /**
   * A named format marks all text as a string. That gives way to the config, for a word that means
   * no value and for a number that only the decimal separator reveals.
   */
  private Point.Series untyped(Point.Series series) {
    return formatGivesType
        ? new Point.Series(series.id(), ValueType.AUTO, series.valueOrigin(), series.details())
        : series;
  }

  private boolean meansNoValue(JsonNode value, @Nullable JsonNode number) {
    return (value.isTextual() && nullWords.contains(value.textValue().strip()))
        || (number != null && number.isNumber() && nullNumbers.contains(number.doubleValue()));
  }

  private Point.@Nullable Doubt doubt(JsonNode text, Item item) {
    if (text.textValue().isBlank()) {
      return BLANK;
    }
    if (Debezium.mayBeDecimal(text.textValue(), item.message())) {
      return BASE64;
    }
    if (separator.isDoubtful(text)) {
      return new Point.Doubt(separator.doubt(), separator.cure());
    }
    InputFormat format = item.is(text) ? OtherFormats.guess(item) : null;
    return format == null
        ? null
        : new Point.Doubt("it looks like " + format, "Set " + InputKeys.FORMAT + "=" + format);
  }
}
