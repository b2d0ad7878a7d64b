package io.cdfconnect.source.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.common.model.FieldNames;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.Property;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;

/**
 * Builds the Connect schema for one version of a view's or some containers' definitions, and
 * converts CDF's items to structs of that schema.
 */
final class ValueSchema {
  /** An item holds a value that the definitions, as they were read, do not allow for. */
  static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final transient DefinitionId owner;
    final String identifier;

    private Mismatch(JsonNode item, DefinitionId owner, String identifier, String problem) {
      super(
          "The value of %s in %s does not fit %s %s: %s"
              .formatted(identifier, InstanceId.of(item), owner.kind(), owner, problem));
      this.owner = owner;
      this.identifier = identifier;
    }
  }

  private record Column(Property property, Field field) {}

  private final Map<DefinitionId, Map<String, Column>> columns = new LinkedHashMap<>();
  private final Schema properties;
  private final Schema value;

  /** {@code shape} has the name and the first fields of the schema. */
  ValueSchema(Schema shape, List<Definition> definitions) {
    SchemaBuilder builder = SchemaBuilder.struct().name(shape.name() + "Properties");
    for (Definition definition : definitions) {
      Map<String, Column> own = new HashMap<>();
      for (Property property : definition.properties()) {
        String name = FieldNames.of(property, definition.id(), definitions);
        builder.field(name, ConnectValues.schema(property));
        own.put(property.identifier(), new Column(property, builder.field(name)));
      }
      columns.put(definition.id(), own);
    }
    properties = builder.build();
    SchemaBuilder whole = SchemaBuilder.struct().name(shape.name());
    shape.fields().forEach(field -> whole.field(field.name(), field.schema()));
    value =
        whole
            .field("createdTime", Timestamp.SCHEMA)
            .field("lastUpdatedTime", Timestamp.SCHEMA)
            .field("properties", properties)
            .build();
  }

  /** A value with the item's times and properties; the shape's fields are left to the feed. */
  Struct read(JsonNode item) {
    Struct values = new Struct(properties);
    columns.forEach(
        (owner, own) -> {
          for (Map.Entry<String, JsonNode> entry : owner.valuesIn(item).properties()) {
            Column column = own.get(entry.getKey());
            if (column == null) {
              throw new Mismatch(item, owner, entry.getKey(), "it has no such property");
            }
            try {
              values.put(column.field(), ConnectValues.value(column.property(), entry.getValue()));
            } catch (IllegalArgumentException e) {
              throw new Mismatch(item, owner, entry.getKey(), String.valueOf(e.getMessage()));
            }
          }
        });
    return new Struct(value)
        .put("createdTime", ConnectValues.time(item.required("createdTime")))
        .put("lastUpdatedTime", ConnectValues.time(item.required("lastUpdatedTime")))
        .put("properties", values);
  }
}
