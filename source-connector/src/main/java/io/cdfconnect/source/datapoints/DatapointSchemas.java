package io.cdfconnect.source.datapoints;

import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Timestamp;

/** Defines the Connect schemas of the point and batch message formats. */
final class DatapointSchemas {
  private static final String NAMESPACE = "io.cdfconnect.datapoints.";
  private static final Schema OPTIONAL_TIME = Timestamp.builder().optional().build();

  static final Schema INSTANCE_ID =
      struct("InstanceId")
          .field("space", Schema.STRING_SCHEMA)
          .field("externalId", Schema.STRING_SCHEMA)
          .optional()
          .build();

  static final Schema STATUS =
      struct("Status")
          .field("code", Schema.OPTIONAL_INT64_SCHEMA)
          .field("symbol", Schema.OPTIONAL_STRING_SCHEMA)
          .optional()
          .build();

  static final Schema POINT =
      withReading(withSeries(struct("Point"))).field("exclusiveEnd", OPTIONAL_TIME).build();

  static final Schema BATCH_ELEMENT = withReading(struct("Datapoint")).build();

  /** A range delete looks the same in both formats, so its two times are here too. */
  static final Schema BATCH =
      withSeries(struct("Batch"))
          .field("datapoints", SchemaBuilder.array(BATCH_ELEMENT).optional().build())
          .field("timestamp", OPTIONAL_TIME)
          .field("exclusiveEnd", OPTIONAL_TIME)
          .build();

  private DatapointSchemas() {}

  private static SchemaBuilder struct(String name) {
    return SchemaBuilder.struct().name(NAMESPACE + name);
  }

  private static SchemaBuilder withSeries(SchemaBuilder struct) {
    return struct
        .field("op", Schema.STRING_SCHEMA)
        .field("id", Schema.INT64_SCHEMA)
        .field("externalId", Schema.OPTIONAL_STRING_SCHEMA)
        .field("instanceId", INSTANCE_ID)
        .field("isString", Schema.BOOLEAN_SCHEMA);
  }

  private static SchemaBuilder withReading(SchemaBuilder struct) {
    return struct
        .field("timestamp", Timestamp.SCHEMA)
        .field("value", Schema.OPTIONAL_FLOAT64_SCHEMA)
        .field("stringValue", Schema.OPTIONAL_STRING_SCHEMA)
        .field("status", STATUS);
  }
}
