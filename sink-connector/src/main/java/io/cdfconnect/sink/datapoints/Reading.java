package io.cdfconnect.sink.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.input.Item;

/** An item with the fields that mean something without a mapping, found in one pass. */
record Reading(Item item, FieldSet.Found found) {
  private static final FieldSet FIELDS = SourceShape.DATAPOINTS.fields();

  static final int EXTERNAL_ID = FIELDS.slot("externalId");
  static final int INSTANCE_ID = FIELDS.slot("instanceId");
  static final int IS_STRING = FIELDS.slot("isString");
  static final int TIMESTAMP = FIELDS.slot("timestamp");
  static final int VALUE = FIELDS.slot("value");
  static final int STRING_VALUE = FIELDS.slot("stringValue");
  static final int STATUS = FIELDS.slot("status");
  static final int OP = FIELDS.slot("op");
  static final int EXCLUSIVE_END = FIELDS.slot("exclusiveEnd");
  static final int DATAPOINTS = FIELDS.slot("datapoints");

  static Reading of(Item item) {
    return new Reading(item, FIELDS.read(item.data()));
  }

  JsonNode get(int slot) {
    return found.get(slot);
  }

  /**
   * Whether it has the source's shape, in which {@code op} and {@code datapoints} mean something.
   */
  boolean hasSourceShape() {
    return SourceShape.DATAPOINTS.matches(item, found);
  }

  Reading nested(JsonNode data) {
    return of(item.withData(data));
  }

  Reading column(String field) {
    return new Reading(item.withField(field), found);
  }
}
