package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Packed;
import io.cdfconnect.sink.mapping.Utf8;
import io.cdfconnect.sink.pipeline.Gist;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** An object of just an {@code externalId}, a whole {@code timestamp} and a plain {@code value}. */
record BareReading(String externalId, long timestamp, long valueBits, byte valueForm)
    implements Gist {
  static final String TIMESTAMP = "timestamp";
  static final String VALUE = "value";
  private static final String EXTERNAL_ID = "externalId";

  /** The three names, two numbers, and JSON's punctuation. */
  private static final int BYTES_BESIDE_ID = 80;

  /** Null for anything else. */
  static @Nullable BareReading of(@Nullable Object data) {
    return Fields.count(data) == 3
            && Fields.exact(data, EXTERNAL_ID) instanceof String name
            && Fields.exact(data, TIMESTAMP) instanceof Long time
            && Fields.exact(data, VALUE) instanceof Number value
            && Plain.takes(value, null)
        ? new BareReading(name, time, Packed.bits(value), Packed.form(value))
        : null;
  }

  /** A {@link Gist.Reader}. A schema can change what a number means, so there must be none. */
  static @Nullable BareReading ofSchemaless(SinkRecord record) {
    return record.valueSchema() == null && record.value() instanceof Map<?, ?> map ? of(map) : null;
  }

  @Override
  public int valueBytes() {
    return BYTES_BESIDE_ID + Utf8.length(externalId);
  }
}
