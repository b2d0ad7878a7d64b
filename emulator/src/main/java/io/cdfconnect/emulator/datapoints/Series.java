package io.cdfconnect.emulator.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;

/** A time series with its points. */
public final class Series {
  private final long id;
  private final Points points;
  private JsonNode fields;
  private String header = "";
  private String name = "";

  Series(long id, JsonNode fields) {
    this.id = id;
    this.fields = fields;
    points = new Points(fields.path("isString").asBoolean(), 0);
    describe(fields);
  }

  void describe(JsonNode fields) {
    this.fields = fields;
    header = Json.pick(fields, "id", "externalId", "instanceId", "isString", "type").toString();
    name = fields.path("externalId").asText(fields.path("instanceId").path("externalId").asText());
  }

  public long id() {
    return id;
  }

  public JsonNode fields() {
    return fields;
  }

  /** The JSON that names this series in a subscription. */
  public String header() {
    return header;
  }

  /** Its external id, or else that of its instance. */
  String name() {
    return name;
  }

  Points points() {
    return points;
  }
}
