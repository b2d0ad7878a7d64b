package io.cdfconnect.source.records;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.FieldNames;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.properties.TypedValueReader;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;

/** Builds the Kafka key and value of a CDF record. */
final class RecordMessages {
  private static final Schema KEY = identity("io.cdfconnect.RecordKey").build();

  private RecordMessages() {}

  static Schema shape(String stream) {
    return identity("io.cdfconnect.streams." + FieldNames.legal(stream) + ".Record")
        .field("status", Schema.STRING_SCHEMA)
        .build();
  }

  static boolean isDeleted(JsonNode item) {
    return item.required("status").asText().equals("deleted");
  }

  static Change of(JsonNode item, TypedValueReader values) {
    InstanceId id = InstanceId.of(item);
    Struct key = identify(new Struct(KEY), id);
    return isDeleted(item)
        ? Change.tombstone(key)
        : Change.of(
            key, identify(values.read(item), id).put("status", item.get("status").asText()));
  }

  private static SchemaBuilder identity(String name) {
    return SchemaBuilder.struct()
        .name(name)
        .field("space", Schema.STRING_SCHEMA)
        .field("externalId", Schema.STRING_SCHEMA);
  }

  private static Struct identify(Struct struct, InstanceId id) {
    return struct.put("space", id.space()).put("externalId", id.externalId());
  }
}
