package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.ASSET_EXTERNAL_IDS;
import static io.cdfconnect.sink.events.EventField.ASSET_IDS;
import static io.cdfconnect.sink.events.EventField.DATA_SET_EXTERNAL_ID;
import static io.cdfconnect.sink.events.EventField.DATA_SET_ID;
import static io.cdfconnect.sink.events.EventField.DESCRIPTION;
import static io.cdfconnect.sink.events.EventField.END_TIME;
import static io.cdfconnect.sink.events.EventField.METADATA;
import static io.cdfconnect.sink.events.EventField.SOURCE;
import static io.cdfconnect.sink.events.EventField.START_TIME;
import static io.cdfconnect.sink.events.EventField.SUBTYPE;
import static io.cdfconnect.sink.events.EventField.TYPE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.mapping.time.Timestamps;
import io.cdfconnect.sink.spi.BadMessageException;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** Makes an item a change to an event: absent fields are kept, and null ones cleared. */
final class EventMapper {
  private static final Origin ID = new Origin("id", MappingKeys.EXTERNAL_ID);

  private final EventReader reader;
  private final Identity identity;
  private final @Nullable Template idTemplate;
  private final Timestamps timestamps;
  private final UnknownFields unknownFields;
  private final LinkSettings links;

  EventMapper(AbstractConfig config, TaskMetrics metrics, LinkSettings links) {
    this.links = links;
    reader = new EventReader(config);
    identity = new Identity(config, EventValues.MAX_EXTERNAL_ID);
    idTemplate = MappingKeys.template(config, MappingKeys.EXTERNAL_ID);
    timestamps = new Timestamps(config);
    unknownFields =
        new UnknownFields(
            config,
            metrics,
            name -> "is not a field of an event",
            "Map it with cdf.event.<field>, or keep it with cdf.event.metadata.<name>");
  }

  EventWrite map(Item item) {
    if (item.isDelete()) {
      return EventWrite.delete(identity.externalId(item), links);
    }
    EventReader.Found found = reader.read(item);
    String externalId = externalId(item, found);
    ObjectNode fields = Json.object();
    put(fields, found, START_TIME, (value, origin) -> time(value, item, origin));
    put(fields, found, END_TIME, (value, origin) -> time(value, item, origin));
    checkOrder(fields.path(START_TIME.field()), fields.path(END_TIME.field()));
    put(fields, found, TYPE, (value, origin) -> EventValues.text(value, origin, 64));
    put(fields, found, SUBTYPE, (value, origin) -> EventValues.text(value, origin, 64));
    put(fields, found, DESCRIPTION, (value, origin) -> EventValues.text(value, origin, 500));
    put(fields, found, SOURCE, (value, origin) -> EventValues.text(value, origin, 128));
    putMetadata(fields, found, item);
    putAssets(fields, found);
    putDataSet(fields, found);
    checkLeftOver(fields, found, item);
    return EventWrite.upsert(externalId, fields, links);
  }

  /** Coordinates would make a new event of each update or repeat that the source sends. */
  private String externalId(Item item, EventReader.Found found) {
    JsonNode id = idTemplate != null ? Fields.ABSENT : found.idOfUnnamedOriginal();
    return id.isMissingNode()
        ? identity.externalIdOrCoordinates(item)
        : "cdf-event-" + Convert.int64(id, ID);
  }

  private void put(
      ObjectNode fields,
      EventReader.Found found,
      EventField field,
      BiFunction<JsonNode, Origin, JsonNode> convert) {
    JsonNode value = found.get(field);
    if (value.isNull()) {
      fields.putNull(field.field());
    } else if (!value.isMissingNode()) {
      fields.set(field.field(), convert.apply(value, reader.origin(field)));
    }
  }

  private JsonNode time(JsonNode value, Item item, Origin origin) {
    long millis = timestamps.millis(value, item, origin);
    if (millis < 0) {
      throw origin.refuse(value, "a time from 1970 on, since CDF has no earlier events");
    }
    return LongNode.valueOf(millis);
  }

  private void checkOrder(JsonNode start, JsonNode end) {
    if (start.isNumber() && end.isNumber() && start.asLong() > end.asLong()) {
      throw reader
          .origin(END_TIME)
          .inMessage()
          .refuse(
              Instant.ofEpochMilli(end.asLong()).toString(),
              "a time no earlier than the start, " + Instant.ofEpochMilli(start.asLong()));
    }
  }

  private void putMetadata(ObjectNode fields, EventReader.Found found, Item item) {
    put(fields, found, METADATA, EventValues::metadata);
    boolean whole = fields.has(METADATA.field());
    ObjectNode metadata =
        fields.get(METADATA.field()) instanceof ObjectNode given ? given : Json.object();
    reader
        .metadataEntries()
        .forEach(
            (name, template) -> {
              JsonNode value =
                  whole
                      ? template.find(item)
                      : found.inPatch(template.find(item), template.origin());
              if (value.isNull() && !whole) {
                metadata.putNull(name);
              } else {
                EventValues.putMetadata(metadata, name, value, template.origin());
              }
            });
    if (!metadata.isEmpty()) {
      EventValues.checkMetadataSize(metadata, reader.origin(METADATA).inMessage());
      fields.set(whole ? METADATA.field() : MetadataEntries.FIELD, metadata);
    }
  }

  private void putAssets(ObjectNode fields, EventReader.Found found) {
    JsonNode externalIds = found.get(ASSET_EXTERNAL_IDS);
    JsonNode ids = found.get(ASSET_IDS);
    if (Fields.isGiven(externalIds) || Fields.isGiven(ids)) {
      fields.set(
          ASSET_IDS.field(),
          EventValues.assets(
              externalIds, reader.origin(ASSET_EXTERNAL_IDS), ids, reader.origin(ASSET_IDS)));
    } else if (externalIds.isNull() || ids.isNull()) {
      fields.putNull(ASSET_IDS.field());
    }
  }

  private void putDataSet(ObjectNode fields, EventReader.Found found) {
    JsonNode externalId = found.get(DATA_SET_EXTERNAL_ID);
    if (Fields.isGiven(externalId)) {
      fields.set(
          DATA_SET_ID.field(),
          EventValues.externalId(externalId, reader.origin(DATA_SET_EXTERNAL_ID)));
      return;
    }
    if (externalId.isNull()) {
      fields.putNull(DATA_SET_ID.field());
    }
    put(
        fields,
        found,
        DATA_SET_ID,
        (id, origin) -> EventValues.id(id, origin, DATA_SET_EXTERNAL_ID));
  }

  private void checkLeftOver(ObjectNode fields, EventReader.Found found, Item item) {
    List<String> unknown =
        found.unknown().stream().filter(name -> !identity.uses(item, name)).toList();
    boolean unread =
        item.data().isObject()
            ? fields.isEmpty() && !unknown.isEmpty()
            : fields.isEmpty()
                || !(found.isReadByTemplate()
                    || (idTemplate != null && idTemplate.readsValue(item)));
    if (unread) {
      throw new BadMessageException(
          "The item, %s, has no field of an event, such as startTime, type or description. Map its fields with cdf.event.<field>."
              .formatted(Excerpt.of(item.data())));
    }
    unknown.forEach(unknownFields::leaveOut);
  }
}
