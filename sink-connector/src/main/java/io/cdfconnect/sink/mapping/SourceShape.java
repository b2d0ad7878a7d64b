package io.cdfconnect.sink.mapping;

import org.jspecify.annotations.Nullable;

/**
 * The values that this project's sources emit. An item has one of these shapes only when all its
 * fields belong to it; in any other item {@code op}, {@code properties}, {@code columns} and {@code
 * key} are ordinary data.
 */
public enum SourceShape {
  DATAPOINTS(
      null,
      "op",
      "id",
      "externalId",
      "instanceId",
      "isString",
      "timestamp",
      "value",
      "stringValue",
      "status",
      "exclusiveEnd",
      "datapoints"),
  INSTANCE(
      "properties",
      "instanceType",
      "space",
      "externalId",
      "version",
      "type",
      "startNode",
      "endNode",
      "createdTime",
      "lastUpdatedTime",
      "properties"),
  RECORD(
      "properties",
      "space",
      "externalId",
      "status",
      "createdTime",
      "lastUpdatedTime",
      "properties"),
  RAW_ROW("columns", "key", "lastUpdatedTime", "columns");

  private final @Nullable String body;

  @SuppressWarnings("ImmutableEnumChecker") // A FieldSet never changes once built.
  private final FieldSet fields;

  SourceShape(@Nullable String body, String... fields) {
    this.body = body;
    this.fields = new FieldSet(fields);
  }

  public FieldSet fields() {
    return fields;
  }

  /** Whether the item has no foreign field, and has the {@code properties} or {@code columns}. */
  public boolean matches(Item item) {
    FieldSet.Found found = fields.read(item.data());
    return found.coversObject() && (body == null || !Fields.isAbsent(found.get(fields.slot(body))));
  }
}
