package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.properties.PropertyIndex.Slot;
import io.cdfconnect.sink.properties.PropertyIndex.Source;
import io.cdfconnect.sink.properties.PropertyMapper.Mode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes the {@code sources} of one item, and decides what null and absent mean in its mode. */
final class SourcesWriter {
  private final Mode mode;
  private final boolean skipNulls;
  private final Item item;
  private final Assignment assignment;
  private final ValueWriter values;
  private final Consumer<String> doubts;
  private final List<Object> fixed = new ArrayList<>();

  SourcesWriter(
      Mode mode,
      boolean skipNulls,
      Item item,
      Assignment assignment,
      ValueWriter values,
      Consumer<String> doubts) {
    this.mode = mode;
    this.skipNulls = skipNulls;
    this.item = item;
    this.assignment = assignment;
    this.values = values;
    this.doubts = doubts;
  }

  /** See {@link PropertyMapper.Encoded#fixed}. */
  List<Object> fixed() {
    return List.copyOf(fixed);
  }

  /** CDF takes neither an empty list of sources nor a source without properties. */
  void write(JsonGenerator json, PropertyIndex index) throws IOException {
    boolean any = false;
    for (Source source : index.sources()) {
      if (isWritten(source)) {
        if (!any) {
          json.writeArrayFieldStart("sources");
          any = true;
        }
        write(json, source);
      }
    }
    if (any) {
      json.writeEndArray();
    } else if (mode == Mode.RECORD) {
      throw new BadMessageException(
          "The item has no value for any property of " + index + ", and a record needs one.");
    }
  }

  private boolean isWritten(Source source) {
    for (Slot slot : source.slots()) {
      JsonNode value = value(slot);
      if (mode == Mode.RECORD ? Fields.isGiven(value) : !value.isMissingNode()) {
        return true;
      }
    }
    return false;
  }

  private void write(JsonGenerator json, Source source) throws IOException {
    if (mode == Mode.REPLACE) {
      fixed.add(source.definition().id());
    }
    json.writeStartObject();
    json.writeFieldName("source");
    json.writeRawValue(source.reference());
    json.writeObjectFieldStart("properties");
    for (Slot slot : source.slots()) {
      write(json, slot, value(slot));
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  private void write(JsonGenerator json, Slot slot, JsonNode value) throws IOException {
    Property property = slot.property();
    if (value.isMissingNode()) {
      if (mode != Mode.PATCH && !property.hasDefault()) {
        requireNullable(slot, value);
      }
      return;
    }
    if (!value.isNull()) {
      json.writeFieldName(slot.name());
      values.write(json, property, value, assignment.origin(slot));
    } else {
      requireNullable(slot, value);
      writeNull(json, slot);
    }
    if (property.immutable() && mode != Mode.RECORD) {
      fixed.add(List.of(slot.origin(), Convert.json(value, assignment.origin(slot))));
    }
  }

  /** CDF documents no null in a record, and would put a default in the place of one left out. */
  private void writeNull(JsonGenerator json, Slot slot) throws IOException {
    if (mode != Mode.RECORD) {
      json.writeFieldName(slot.name());
      json.writeNull();
    } else if (slot.property().hasDefault()) {
      throw assignment
          .origin(slot)
          .refuse(
              NullNode.getInstance(),
              "a value, as a record would get the property's default instead",
              "Set " + MappingKeys.ON_NULL + " to skip to accept the default");
    }
  }

  /** CDF would refuse the whole request for this, without naming the item. */
  private void requireNullable(Slot slot, JsonNode value) {
    if (!slot.property().nullable()) {
      String identifier = slot.property().identifier();
      doubts.accept(identifier);
      throw assignment.origin(slot).refuse(value, "a value, as " + identifier + " is required");
    }
  }

  private JsonNode value(Slot slot) {
    JsonNode value = assignment.value(slot);
    boolean leftOut =
        slot.property().readOnly()
            || (value.isNull()
                ? skipNulls
                : mode == Mode.PATCH && item.leavesUnchanged(value, assignment.origin(slot)));
    return leftOut ? Fields.ABSENT : value;
  }
}
