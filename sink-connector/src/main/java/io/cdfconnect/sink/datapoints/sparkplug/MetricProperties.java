package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.node.TextNode;
import com.google.protobuf.ByteString;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.datapoints.status.StatusScheme;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the two properties of a metric that matter to a time series: its quality and its unit. */
final class MetricProperties {
  static final TextNode GOOD = TextNode.valueOf("Good");
  static final TextNode BAD = TextNode.valueOf("Bad");

  private static final TextNode UNCERTAIN = TextNode.valueOf("Uncertain");
  private static final TextNode STALE = TextNode.valueOf("UncertainLastUsableValue");
  private static final int GOOD_CODE = 192;
  private static final int STALE_CODE = 500;

  private MetricProperties() {}

  /** The name of the OPC UA status. A quality that is not known to be better is Bad. */
  static TextNode status(Wire.Metric metric) {
    Wire.Property quality = find(metric, "Quality");
    if (quality == null) {
      return GOOD;
    }
    return switch (quality.getValueCase()) {
      case INT32 -> ofCode(quality.getInt32());
      case INT64 -> ofCode(quality.getInt64());
      case FLOAT32 -> ofCode((long) quality.getFloat32());
      case FLOAT64 -> ofCode((long) quality.getFloat64());
      case FLAG -> quality.getFlag() ? GOOD : BAD;
      case TEXT -> ofText(quality.getText().toStringUtf8());
      default -> BAD;
    };
  }

  static TextNode worse(TextNode one, TextNode other) {
    return one.equals(GOOD) || other.equals(BAD) ? other : one;
  }

  /** The engineering unit, if the metric has one as text. */
  static @Nullable String unit(Wire.Metric metric) {
    Wire.Property unit = find(metric, "engUnit");
    ByteString text = unit == null ? ByteString.EMPTY : unit.getText();
    return text.isEmpty() || !text.isValidUtf8() ? null : text.toStringUtf8();
  }

  /**
   * The specification has 0, 192 and 500. Ignition also sends its own codes, among which 0 would be
   * good, and OPC DA's qualities, which lie below 192.
   */
  private static TextNode ofCode(long code) {
    if (code == STALE_CODE) {
      return STALE;
    }
    StatusScheme scheme =
        code >= 0 && code < GOOD_CODE ? StatusScheme.OPCDA : StatusScheme.IGNITION;
    Status status = scheme.read(code);
    if (status == null || status.isBad()) {
      return BAD;
    }
    return status.equals(Status.GOOD) ? GOOD : UNCERTAIN;
  }

  private static TextNode ofText(String text) {
    if (text.matches("-?\\d{1,10}")) {
      return ofCode(Long.parseLong(text));
    }
    String name = text.toLowerCase(Locale.ROOT);
    if (name.equals("stale")) {
      return STALE;
    }
    return name.startsWith("good") ? GOOD : name.startsWith("uncertain") ? UNCERTAIN : BAD;
  }

  private static Wire.@Nullable Property find(Wire.Metric metric, String name) {
    Wire.Properties properties = metric.getProperties();
    for (int i = 0; i < properties.getKeysCount(); i++) {
      ByteString key = properties.getKeys(i);
      if (key.size() == name.length() && key.toStringUtf8().equalsIgnoreCase(name)) {
        Wire.Property value =
            i < properties.getValuesCount()
                ? properties.getValues(i)
                : Wire.Property.getDefaultInstance();
        return value.getIsNull() ? null : value;
      }
    }
    return null;
  }
}
