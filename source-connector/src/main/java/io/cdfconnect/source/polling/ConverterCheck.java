package io.cdfconnect.source.polling;

import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.SourceKeys;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * Refuses the converters of Kafka that would fail on every record. They take only bytes, numbers or
 * booleans, and a source's keys and values are text or structs. A converter that is set only on the
 * worker is not visible to a connector.
 */
final class ConverterCheck {
  /** Connect also accepts a class's simple name, with or without "Converter". */
  private static final Pattern UNFIT =
      Pattern.compile(
          "(org\\.apache\\.kafka\\.connect\\.converters\\.)?(ByteArray|Boolean|Short|Integer|Long|Float|Double)(Converter)?");

  private ConverterCheck() {}

  static void run(AbstractConfig config, Findings findings) {
    if (SourceKeys.hasTransforms(config)) {
      // A transform may turn the records into what the converter takes.
      return;
    }
    for (String key : List.of("key.converter", "value.converter")) {
      String converter = String.valueOf(config.originals().get(key)).strip();
      if (UNFIT.matcher(converter).matches()) {
        findings.add(
            key,
            converter
                + " cannot convert this source's records, whose values are structs and whose keys are text or structs. Use org.apache.kafka.connect.json.JsonConverter, or an Avro, Protobuf or JSON Schema converter.");
      }
    }
  }
}
