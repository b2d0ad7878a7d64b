package io.cdfconnect.sink.instances;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.properties.NodeIds;
import io.cdfconnect.sink.properties.NodeTemplate;
import io.cdfconnect.sink.properties.PropertyMapper;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds an item's {@link Head}: by the config's templates, else by its fields. */
final class HeadReader {
  static final String TYPE = "type";
  private static final Origin INSTANCE_TYPE = new Origin("instanceType", ModelKeys.INSTANCE_TYPE);

  private final @Nullable InstanceType configured;
  private final Node type;
  private final Node start;
  private final Node end;

  /** Where one of the head's nodes comes from. */
  private record Node(Origin origin, @Nullable NodeTemplate template) {
    static Node of(InstancesConfig config, String field, String key) {
      NodeTemplate template = config.node(key);
      return new Node(
          template == null ? new Origin(field, key) : template.template().origin(), template);
    }

    JsonNode find(Item item) {
      return template == null ? item.get(origin.field()) : template.find(item);
    }

    boolean uses(Item item, String field) {
      return template == null
          ? Fields.selects(item.data(), origin.field(), field)
          : template.template().uses(item, field);
    }
  }

  HeadReader(InstancesConfig config) {
    configured = config.instanceType().orElse(null);
    type = Node.of(config, TYPE, InstancesConfig.TYPE);
    start = Node.of(config, "startNode", InstancesConfig.START_NODE);
    end = Node.of(config, "endNode", InstancesConfig.END_NODE);
  }

  /**
   * Whether the item is a node or an edge. A type that the config or the definitions rule out is
   * refused for a delete too, which would otherwise remove a namesake.
   */
  InstanceType instanceType(Item item, List<InstanceType> held, List<Definition> definitions) {
    JsonNode given = Identity.ofItemOrKey(item, INSTANCE_TYPE.field());
    InstanceType named =
        given.isTextual() ? InstanceType.named(given.textValue()).orElse(null) : null;
    if (configured != null) {
      if (named != null && named != configured) {
        throw INSTANCE_TYPE.refuse(
            given, configured.cdfName(), "Correct the message, or unset " + INSTANCE_TYPE.key());
      }
      return configured;
    }
    if (!Fields.isGiven(given)) {
      return held.get(start.template() == null ? 0 : held.size() - 1);
    }
    if (named == null) {
      throw INSTANCE_TYPE.refuse(given, "node or edge");
    }
    if (!held.contains(named)) {
      throw INSTANCE_TYPE.refuse(
          given, held.get(0).cdfName() + ", as " + InstancesConfig.describeUse(definitions));
    }
    return named;
  }

  /**
   * Whether the item's own {@code type} field is the instance's type rather than data. Many views
   * have a property called type, CogniteAsset's being a relation; a node leaves the field to it.
   */
  boolean takesTypeField(Item item, InstanceType instanceType, PropertyMapper properties) {
    return type.template() == null
        && NodeIds.isReference(type.find(item))
        && (instanceType == InstanceType.EDGE || !properties.claims(item, TYPE));
  }

  /** Refuses what is plainly an edge, whose ends would be lost if it were written as a node. */
  void requireNoEnds(Item item, PropertyMapper properties) {
    JsonNode from = start.find(item);
    if (Fields.isGiven(from) && !properties.claims(item, start.origin().field())) {
      throw start
          .origin()
          .inMessage()
          .refuse(from, "none, as the item is a node", "Set " + INSTANCE_TYPE.key() + " to edge");
    }
  }

  Head read(Item item, InstanceKey key, boolean takesTypeField) {
    String space = key.id().space();
    JsonNode typeValue =
        type.template() != null || takesTypeField ? type.find(item) : Fields.ABSENT;
    if (key.type() == InstanceType.NODE) {
      return new Head(
          InstanceType.NODE,
          Fields.isGiven(typeValue)
              ? Map.of(TYPE, NodeIds.read(typeValue, space, type.origin()))
              : Map.of());
    }
    if (type.template() == null && !takesTypeField) {
      throw type.origin().refuse(type.find(item), "the edge's type, as {space, externalId}");
    }
    InstanceId edgeType = NodeIds.read(typeValue, space, type.origin());
    InstanceId from = NodeIds.read(start.find(item), space, start.origin());
    InstanceId to = NodeIds.read(end.find(item), space, end.origin());
    return new Head(InstanceType.EDGE, Map.of(TYPE, edgeType, "startNode", from, "endNode", to));
  }

  /** Whether this field of the item gives a part of its head. */
  boolean uses(Item item, String field) {
    return Fields.selects(item.data(), INSTANCE_TYPE.field(), field)
        || (type.template() != null && type.uses(item, field))
        || start.uses(item, field)
        || end.uses(item, field);
  }
}
