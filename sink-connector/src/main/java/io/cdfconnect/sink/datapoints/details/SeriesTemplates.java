package io.cdfconnect.sink.datapoints.details;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.sink.datapoints.details.SeriesDetails.Detail;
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
import java.util.Objects;
import java.util.function.BiFunction;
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

  /** The details of one kind of series, each with what finds its value in an item and a space. */
  private record Kind(List<Detail> details, List<BiFunction<Item, String, JsonNode>> finders) {
    Kind() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    void add(Detail detail, BiFunction<Item, String, JsonNode> finder) {
      details.add(detail);
      finders.add(finder);
    }
  }

  private final Kind classic = new Kind();
  private final Kind nodes = new Kind();
  private final ValueEncoder encoder;
  private final SeriesDetails none;

  public SeriesTemplates(AbstractConfig config, SeriesView view) {
    encoder = new ValueEncoder(config);
    none = SeriesDetails.none(config);
    Map<String, String> texts = SeriesKeys.templates(config);
    texts.forEach((key, text) -> add(key, text, view.properties().get(key)));
    if (InputFormat.of(config).givesReadings() && !texts.containsKey(SeriesKeys.UNIT)) {
      Detail unit = textDetail(SeriesKeys.UNIT, new Origin("unit", SeriesKeys.UNIT));
      for (Kind kind : List.of(classic, nodes)) {
        kind.add(unit, (item, space) -> item.data().path("unit"));
      }
    }
  }

  private void add(String key, String text, @Nullable Property property) {
    if (property != null) {
      NodeTemplate template =
          property.type() == PropertyType.DIRECT
              ? NodeTemplate.compile(key, text)
              : new NodeTemplate(null, Template.compile(key, text));
      // How a time is read depends on the item, so a property is converted at once.
      nodes.add(
          new Detail(key, (json, space) -> json.textValue()),
          (item, space) -> property(property, template, item, space));
      return;
    }
    Template template = Template.compile(key, text);
    Detail detail = textDetail(key, template.origin());
    JsonNode constant = template.isConstant() ? TextNode.valueOf(template.constant()) : null;
    BiFunction<Item, String, JsonNode> finder =
        (item, space) -> constant != null ? constant : template.find(item);
    classic.add(detail, finder);
    if (key.equals(SeriesKeys.ASSET)) {
      NodeTemplate assets = NodeTemplate.compile(key, text);
      nodes.add(
          new Detail(key, (value, space) -> assets(value, assets, space)),
          (item, space) -> assets.template().find(item));
    } else if (!key.startsWith(SeriesKeys.METADATA_PREFIX)) {
      nodes.add(detail, finder);
    }
  }

  /** The details that this item gives its series. */
  public SeriesDetails describe(SeriesId series, Item item) {
    Kind kind = series instanceof SeriesId.Instance ? nodes : classic;
    if (kind.details().isEmpty()) {
      return none;
    }
    JsonNode[] found = new JsonNode[kind.details().size()];
    Map<String, String> faults = Map.of();
    for (int i = 0; i < found.length; i++) {
      try {
        found[i] = kind.finders().get(i).apply(item, spaceOf(series));
      } catch (BadMessageException e) {
        found[i] = Fields.ABSENT;
        faults = new HashMap<>(faults);
        faults.put(kind.details().get(i).key(), String.valueOf(e.getMessage()));
      }
    }
    return new SeriesDetails(none.config(), kind.details(), found, faults);
  }

  /** A classic series has no space, which is given as empty text. */
  static String spaceOf(SeriesId series) {
    return series instanceof SeriesId.Instance instance ? instance.node().space() : "";
  }

  private static Detail textDetail(String key, Origin origin) {
    return new Detail(key, (value, space) -> text(key, value, origin));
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

  private static @Nullable String assets(JsonNode value, NodeTemplate template, String space) {
    String targetSpace = Objects.requireNonNullElse(template.space(), space);
    if (isEmpty(value)) {
      return null;
    }
    ArrayNode nodes = Json.array();
    for (JsonNode one : asList(value)) {
      nodes.add(NodeIds.read(one, targetSpace, template.template().origin()).toJson());
    }
    return nodes.toString();
  }

  private JsonNode property(Property property, NodeTemplate template, Item item, String space) {
    JsonNode value = template.find(item);
    if (!Fields.isGiven(value)) {
      return value;
    }
    boolean links = property.list() && property.type() == PropertyType.DIRECT;
    return TextNode.valueOf(
        encoder.encode(
            property, links ? asList(value) : value, template.template().origin(), item, space));
  }

  private static JsonNode asList(JsonNode value) {
    return value.isArray() ? value : Json.array().add(value);
  }

  private static boolean isEmpty(JsonNode value) {
    return !Fields.isGiven(value) || (value.isTextual() && value.textValue().isBlank());
  }
}
