package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.DATA_SET_EXTERNAL_ID;
import static io.cdfconnect.sink.events.EventField.DATA_SET_ID;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MappingKeys.OnNull;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.config.AbstractConfig;

/** Finds where an item has each of an event's fields: by its template, else by its name. */
final class EventReader {
  private static final String EXTERNAL_ID = "externalId";
  private static final FieldSet SHAPE = SourceShape.EVENT.fields();

  private final Map<EventField, Template> templates = new EnumMap<>(EventField.class);
  private final Map<EventField, Integer> slots = new EnumMap<>(EventField.class);
  private final Map<EventField, Origin> origins = new EnumMap<>(EventField.class);
  private final Map<String, Template> metadataEntries = new TreeMap<>();
  private final List<Template> allTemplates = new ArrayList<>();
  private final boolean skipNulls;

  EventReader(AbstractConfig config) {
    Set<EventField> overruled = EnumSet.noneOf(EventField.class);
    for (EventField field : EventField.values()) {
      Template template = MappingKeys.template(config, field.key());
      origins.put(
          field, template == null ? new Origin(field.field(), field.key()) : template.origin());
      slots.put(field, SHAPE.slot(field.field()));
      if (template != null) {
        templates.put(field, template);
        overruled.add(field.twin());
      }
    }
    if (MappingKeys.dataSet(config) != null) {
      overruled.addAll(List.of(DATA_SET_EXTERNAL_ID, DATA_SET_ID));
    }
    slots.keySet().removeAll(overruled);
    config
        .originalsWithPrefix(EventsSink.METADATA_PREFIX)
        .forEach(
            (name, text) -> {
              Template entry = Template.optional(EventsSink.METADATA_PREFIX + name, (String) text);
              if (entry != null) {
                metadataEntries.put(name, entry);
              }
            });
    allTemplates.addAll(templates.values());
    allTemplates.addAll(metadataEntries.values());
    skipNulls = MappingKeys.onNull(config) == OnNull.SKIP;
  }

  Origin origin(EventField field) {
    return Objects.requireNonNull(origins.get(field));
  }

  /** The templates of {@code cdf.event.metadata.<name>}, by name. */
  Map<String, Template> metadataEntries() {
    return metadataEntries;
  }

  Found read(Item item) {
    return new Found(item, SHAPE.read(item.data()));
  }

  /** What one item says of its event. */
  final class Found {
    private final Item item;
    private final FieldSet.Found own;

    private Found(Item item, FieldSet.Found own) {
      this.item = item;
      this.own = own;
    }

    /** The value; null to clear the field; or {@link Fields#ABSENT} to leave it as it is. */
    JsonNode get(EventField field) {
      Template template = templates.get(field);
      Integer slot = slots.get(field);
      JsonNode value =
          template != null ? template.find(item) : slot != null ? own.get(slot) : Fields.ABSENT;
      return inPatch(value, origin(field));
    }

    /** The value, or {@link Fields#ABSENT} for one that leaves what is stored as it is. */
    JsonNode inPatch(JsonNode value, Origin origin) {
      return item.leavesUnchanged(value, origin) || (value.isNull() && skipNulls)
          ? Fields.ABSENT
          : value;
    }

    /** CDF's id of the event, if this is a source's message about one without an external id. */
    JsonNode idOfUnnamedOriginal() {
      return isFromSource() && !Fields.isGiven(own.get(SHAPE.slot(EXTERNAL_ID)))
          ? own.get(SHAPE.slot("id"))
          : Fields.ABSENT;
    }

    /** The item's fields that are neither an event's nor read by a template. */
    List<String> unknown() {
      if (allTemplates.stream().anyMatch(template -> item.is(template.peek(item)))) {
        return List.of();
      }
      List<String> names =
          isFromSource() ? SourceShape.EVENT.addedFields(item) : Fields.names(item.data());
      return names.stream().filter(name -> !isKnown(name)).toList();
    }

    boolean isReadByTemplate() {
      return allTemplates.stream().anyMatch(template -> template.readsValue(item));
    }

    private boolean isFromSource() {
      return SourceShape.EVENT.matches(item, own);
    }

    private boolean isKnown(String name) {
      for (EventField field : EventField.values()) {
        if (Fields.selects(item.data(), field.field(), name)) {
          return true;
        }
      }
      return allTemplates.stream().anyMatch(template -> template.uses(item, name));
    }
  }
}
