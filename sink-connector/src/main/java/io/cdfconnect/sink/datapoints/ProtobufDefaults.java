package io.cdfconnect.sink.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the datapoints source's messages after Protobuf, which by default turns a null number into
 * 0 and null text into "". The source never sets both {@code value} and {@code stringValue}, and
 * its {@code isString} shows which one counts.
 */
final class ProtobufDefaults {
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
  private static final Origin VALUE = new Origin("value", null);

  private ProtobufDefaults() {}

  /** The value of a reading whose {@code value} field is given, and may be a default. */
  static JsonNode value(Reading reading) {
    JsonNode number = reading.get(Reading.VALUE);
    JsonNode text = reading.get(Reading.STRING_VALUE);
    if (!hasZeroAndText(reading)) {
      return number;
    }
    return isString(reading).booleanValue() || NOT_FINITE.contains(text.textValue())
        ? text
        : number;
  }

  /** Refuses a Bad point that has both defaults, since only a Bad point can lack a value. */
  static void requireKnownValue(Reading reading, @Nullable Status status) {
    if (status != null
        && status.isBad()
        && hasZeroAndText(reading)
        && reading.get(Reading.STRING_VALUE).textValue().isEmpty()) {
      throw VALUE.refuse(
          reading.get(Reading.VALUE),
          "null in it or in stringValue, since Protobuf's defaults hide whether this Bad point has a value",
          "Set value.converter.optional.for.nullables=true on the source and on the sink");
    }
  }

  /** Whether the reading's {@code externalId} stands for that of a series which has none. */
  static boolean lacksExternalId(Reading reading) {
    return "".equals(reading.get(Reading.EXTERNAL_ID).textValue())
        && isString(reading).isBoolean()
        && Fields.isGiven(reading.get(Reading.OP));
  }

  private static boolean hasZeroAndText(Reading reading) {
    JsonNode number = reading.get(Reading.VALUE);
    return reading.get(Reading.STRING_VALUE).isTextual()
        && number.isNumber()
        && number.doubleValue() == 0
        && isString(reading).isBoolean();
  }

  /** In the batch format it stands in the message around the reading. */
  private static JsonNode isString(Reading reading) {
    JsonNode own = reading.get(Reading.IS_STRING);
    return own.isMissingNode() ? reading.item().document().path("isString") : own;
  }
}
