package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.time.Timestamps;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * Converts single values to their properties' types, as the instances sink does. For one thread.
 */
public final class ValueEncoder {
  private final Timestamps timestamps;
  private final DecimalSeparator separator;

  public ValueEncoder(AbstractConfig config) {
    timestamps = new Timestamps(config);
    separator = DecimalSeparator.of(config);
  }

  /** The value as JSON. A bare external id in a relation names a node in {@code space}. */
  public String encode(Property property, JsonNode value, Origin origin, Item item, String space) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = Json.MAPPER.createGenerator(text)) {
      new ValueWriter(timestamps, separator, item, space, doubt -> {})
          .write(json, property, value, origin);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
