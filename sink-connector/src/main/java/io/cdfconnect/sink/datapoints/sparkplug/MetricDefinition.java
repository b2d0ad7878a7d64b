package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.spi.BadMessageException;
import org.jspecify.annotations.Nullable;

/**
 * What a birth says of one metric.
 *
 * @param name the full name, which for a template's member begins with that of its instance
 * @param parent the full name of that instance, or empty for a metric of the payload itself
 */
record MetricDefinition(
    String name,
    String parent,
    @Nullable Long alias,
    int datatype,
    @Nullable String unit,
    boolean isTransient) {
  private static final int MAX_NAME = 1024;

  /** Reads a metric that has a name. */
  static MetricDefinition of(Wire.Metric metric, String parent, boolean parentIsTransient) {
    return new MetricDefinition(
        fullName(metric, parent),
        parent,
        metric.hasAlias() ? metric.getAlias() : null,
        metric.hasTemplate() ? Datatypes.TEMPLATE : metric.getDatatype(),
        MetricProperties.unit(metric),
        parentIsTransient || metric.getIsTransient());
  }

  static String fullName(Wire.Metric metric, String parent) {
    String own = Payloads.text(metric.getName(), "A metric's name");
    String name = parent.isEmpty() ? own : parent + '/' + own;
    if (name.length() > MAX_NAME) {
      throw new BadMessageException(
          "Metric %s has a name of more than %,d characters. Shorten it in the edge node."
              .formatted(Excerpt.of(name), MAX_NAME));
    }
    return name;
  }

  /** Reads an element of a stored row's {@code metrics}. */
  static MetricDefinition ofJson(JsonNode json) {
    return new MetricDefinition(
        json.required("name").asText(),
        json.path("parent").asText(),
        json.has("alias") ? Long.parseUnsignedLong(json.path("alias").asText()) : null,
        json.required("datatype").asInt(),
        json.path("unit").textValue(),
        json.path("transient").asBoolean());
  }

  /** The alias is text, because RAW does not promise to keep the digits of a large number. */
  ObjectNode toJson() {
    ObjectNode json = Json.object().put("name", name).put("datatype", datatype);
    if (alias != null) {
      json.put("alias", Long.toUnsignedString(alias));
    }
    if (!parent.isEmpty()) {
      json.put("parent", parent);
    }
    if (unit != null) {
      json.put("unit", unit);
    }
    return isTransient ? json.put("transient", true) : json;
  }

  /** Whether the metric serves the protocol, and measures nothing. */
  boolean isBookkeeping() {
    return name.equals("bdSeq")
        || name.startsWith("Node Control/")
        || name.startsWith("Device Control/");
  }
}
