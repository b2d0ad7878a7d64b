package io.cdfconnect.sink.datapoints.details;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.properties.NodeIds;
import io.cdfconnect.sink.properties.NodeTemplate;
import io.cdfconnect.sink.properties.ValueEncoder;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the {@code cdf.series.*} templates. A value that is missing or unfit is left out, and
 * never makes the reading a bad message. For one thread.
 */
public final class SeriesTemplates {
  /** CDF's limits on a classic series, in characters. The series of a node is held to them too. */
  private static final Map<String, Integer> MAX_LENGTHS =
      Map.of(
          SeriesKeys.NAME, 255,
          SeriesKeys.DESCRIPTION, 1000,
          SeriesKeys.UNIT, 32,
          SeriesKeys.UNIT_EXTERNAL_ID, 64,
          SeriesKeys.ASSET, 255);

  private static final int MAX_METADATA = 10_000;

  /** Gives one key's value for a series in a space, or null if the item has none. */
  private interface Reader {
    @Nullable String read(Item item, String space);
  }

  private record Entry(String key, Reader reader) {}

  private final List<Entry> forClassic = new ArrayList<>();
  private final List<Entry> forNodes = new ArrayList<>();
  private final ValueEncoder encoder;

  public SeriesTemplates(AbstractConfig config, SeriesView view) {
    encoder = new ValueEncoder(config);
    Map<String, String> texts = SeriesKeys.templates(config);
    texts.forEach((key, text) -> add(key, text, view.properties().get(key)));
    if (InputFormat.of(config).givesReadings() && !texts.containsKey(SeriesKeys.UNIT)) {
      Origin origin = new Origin("unit", SeriesKeys.UNIT);
      Entry unit =
          new Entry(
              SeriesKeys.UNIT,
              (item, space) -> text(SeriesKeys.UNIT, item.data().path("unit"), origin));
      forClassic.add(unit);
      forNodes.add(unit);
    }
  }

  private void add(String key, String text, @Nullable Property property) {
    if (property != null) {
      NodeTemplate template =
          property.type() == PropertyType.DIRECT
              ? NodeTemplate.compile(key, text)
              : new NodeTemplate(null, Template.compile(key, text));
      forNodes.add(new Entry(key, (item, space) -> property(property, template, item, space)));
      return;
    }
    Template template = Template.compile(key, text);
    Entry entry =
        new Entry(key, (item, space) -> text(key, template.find(item), template.origin()));
    forClassic.add(entry);
    if (key.equals(SeriesKeys.ASSET)) {
      NodeTemplate assets = NodeTemplate.compile(key, text);
      forNodes.add(new Entry(key, (item, space) -> assets(assets, item, space)));
    } else if (!key.startsWith(SeriesKeys.METADATA_PREFIX)) {
      forNodes.add(entry);
    }
  }

  /** The details that this item gives its series. */
  public SeriesDetails describe(SeriesId series, Item item) {
    String space = series instanceof SeriesId.Instance instance ? instance.node().space() : "";
    List<Entry> entries = space.isEmpty() ? forClassic : forNodes;
    if (entries.isEmpty()) {
      return SeriesDetails.NONE;
    }
    Map<String, String> values = new HashMap<>();
    Map<String, String> faults = new HashMap<>();
    for (Entry entry : entries) {
      try {
        String value = entry.reader().read(item, space);
        if (value != null) {
          values.put(entry.key(), value);
        }
      } catch (BadMessageException e) {
        faults.put(entry.key(), String.valueOf(e.getMessage()));
      }
    }
    return values.isEmpty() && faults.isEmpty()
        ? SeriesDetails.NONE
        : new SeriesDetails(Map.copyOf(values), Map.copyOf(faults));
  }

  private static @Nullable String text(String key, JsonNode value, Origin origin) {
    if (isEmpty(value)) {
      return null;
    }
    if (key.equals(SeriesKeys.IS_STEP)) {
      return String.valueOf(Convert.bool(value, origin));
    }
    String text = Convert.text(value, origin);
    int max = MAX_LENGTHS.getOrDefault(key, MAX_METADATA);
    if (text.length() > max || text.indexOf(0) >= 0) {
      throw origin.refuse(value, "at most " + max + " characters, none of them NUL");
    }
    return text;
  }

  private static @Nullable String assets(NodeTemplate template, Item item, String space) {
    JsonNode value = template.find(item);
    if (isEmpty(value)) {
      return null;
    }
    ArrayNode nodes = Json.array();
    for (JsonNode one : asList(value)) {
      nodes.add(NodeIds.read(one, space, template.template().origin()).toJson());
    }
    return nodes.toString();
  }

  private @Nullable String property(
      Property property, NodeTemplate template, Item item, String space) {
    JsonNode value = template.find(item);
    if (!Fields.isGiven(value)) {
      return null;
    }
    boolean links = property.list() && property.type() == PropertyType.DIRECT;
    return encoder.encode(
        property, links ? asList(value) : value, template.template().origin(), item, space);
  }

  private static JsonNode asList(JsonNode value) {
    return value.isArray() ? value : Json.array().add(value);
  }

  private static boolean isEmpty(JsonNode value) {
    return !Fields.isGiven(value) || (value.isTextual() && value.textValue().isBlank());
  }
}
