package io.cdfconnect.source.instances;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.FieldNames;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.properties.ConnectValues;
import io.cdfconnect.source.properties.TypedValueReader;
import java.util.List;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;

/** Builds the Kafka key and value of a node or an edge. */
final class InstanceMessages {
  private static final List<String> NODES = List.of("type", "startNode", "endNode");
  private static final Schema KEY = identity("io.cdfconnect.InstanceKey").build();

  private InstanceMessages() {}

  /** Named without the view's version, so that one topic's schemas stay related across versions. */
  static Schema shape(ViewId view) {
    String namespace = FieldNames.legal(view.space()) + "." + view.externalId();
    SchemaBuilder shape =
        identity("io.cdfconnect.views." + namespace + ".Instance")
            .field("version", Schema.INT64_SCHEMA);
    NODES.forEach(name -> shape.field(name, ConnectValues.NODE));
    return shape.build();
  }

  static Change of(JsonNode item, TypedValueReader values) {
    Struct key = identify(new Struct(KEY), item);
    if (DeleteOrdering.isDeleted(item)) {
      return Change.tombstone(key);
    }
    Struct value = identify(values.read(item), item);
    value.put("version", item.required("version").asLong());
    NODES.forEach(name -> value.put(name, ConnectValues.node(item.path(name))));
    return Change.of(key, value);
  }

  private static SchemaBuilder identity(String name) {
    return SchemaBuilder.struct()
        .name(name)
        .field("instanceType", Schema.STRING_SCHEMA)
        .field("space", Schema.STRING_SCHEMA)
        .field("externalId", Schema.STRING_SCHEMA);
  }

  private static Struct identify(Struct struct, JsonNode item) {
    for (Field field : KEY.fields()) {
      struct.put(field.name(), item.required(field.name()).asText());
    }
    return struct;
  }
}
