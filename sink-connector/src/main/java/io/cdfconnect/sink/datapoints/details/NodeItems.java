package io.cdfconnect.sink.datapoints.details;

import static io.cdfconnect.sink.datapoints.details.SeriesKeys.ASSET;
import static io.cdfconnect.sink.datapoints.details.SeriesKeys.UNIT_EXTERNAL_ID;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.CoreModel;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.common.model.ViewId;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the items that create series' nodes, leaving out links to what CDF does not know. */
public final class NodeItems {
  private final InstancesApi instances;
  private final SeriesView view;
  private final Omissions omissions = new Omissions();

  public NodeItems(CdfClient client, SeriesView view) {
    this.instances = new InstancesApi(client);
    this.view = view;
  }

  public boolean hasOwnView() {
    return !view.id().equals(CoreModel.TIME_SERIES);
  }

  /** Items for {@link InstancesApi#createNodes}. */
  public List<ObjectNode> of(List<NewSeries> series) {
    List<Map<String, JsonNode>> values = series.stream().map(this::values).toList();
    dropUnknown(series, values, UNIT_EXTERNAL_ID, "unit", CoreModel.UNIT);
    dropUnknown(series, values, ASSET, "asset", CoreModel.ASSET);
    view.properties()
        .forEach(
            (key, property) -> {
              if (property.type() == PropertyType.DIRECT) {
                dropUnknown(series, values, key, "node", null);
              }
            });
    return IntStream.range(0, series.size())
        .mapToObj(i -> item(series.get(i), view, values.get(i)))
        .toList();
  }

  /** An item with only a name and a type, which needs nothing of the configured view. */
  public static ObjectNode plain(NewSeries series) {
    return item(series, SeriesView.CORE, Map.of(SeriesKeys.NAME, defaultName(series)));
  }

  /** An item that makes a series of a node which exists, and changes nothing else about it. */
  public static ObjectNode typeOnly(NewSeries series) {
    return item(series, SeriesView.CORE, Map.of());
  }

  /** The values to write, by the key that gave each. */
  private Map<String, JsonNode> values(NewSeries series) {
    omissions.faults(series);
    Map<String, JsonNode> values = new LinkedHashMap<>();
    values.put(SeriesKeys.NAME, defaultName(series));
    for (String key : view.identifiers().keySet()) {
      String text = key.equals(UNIT_EXTERNAL_ID) ? series.unitExternalId() : series.get(key);
      if (text != null) {
        values.put(key, value(key, text));
      }
    }
    for (String key : view.properties().keySet()) {
      String json = series.get(key);
      if (json != null) {
        values.put(key, parse(json));
      }
    }
    return values;
  }

  private static JsonNode value(String key, String text) {
    return switch (key) {
      case UNIT_EXTERNAL_ID -> new InstanceId(CoreModel.UNITS_SPACE, text).toJson();
      case SeriesKeys.IS_STEP -> BooleanNode.valueOf(Boolean.parseBoolean(text));
      case ASSET -> parse(text);
      default -> TextNode.valueOf(text);
    };
  }

  /** Keeps only the targets that exist, with data in the view if one is given. */
  private void dropUnknown(
      List<NewSeries> series,
      List<Map<String, JsonNode>> values,
      String key,
      String kind,
      @Nullable ViewId targetView) {
    List<InstanceId> named =
        values.stream().flatMap(own -> targets(own.get(key)).stream()).distinct().toList();
    Set<InstanceId> known = new HashSet<>();
    for (List<InstanceId> chunk : Chunks.of(named, InstancesApi.MAX_ITEMS)) {
      instances
          .existing(InstanceType.NODE, targetView, chunk)
          .forEach(node -> known.add(InstanceId.of(node)));
    }
    for (int i = 0; i < series.size(); i++) {
      JsonNode link = values.get(i).remove(key);
      List<JsonNode> kept = new ArrayList<>();
      for (InstanceId target : targets(link)) {
        if (known.contains(target)) {
          kept.add(target.toJson());
        } else {
          omissions.unknown(series.get(i), key, kind, target);
        }
      }
      if (link != null && !kept.isEmpty()) {
        values.get(i).put(key, link.isArray() ? Json.array().addAll(kept) : link);
      }
    }
  }

  private static List<InstanceId> targets(@Nullable JsonNode link) {
    if (link == null) {
      return List.of();
    }
    return link.isArray()
        ? link.valueStream().map(InstanceId::of).distinct().toList()
        : List.of(InstanceId.of(link));
  }

  private static ObjectNode item(NewSeries series, SeriesView view, Map<String, JsonNode> values) {
    ObjectNode item = node(series).toJson().put("instanceType", "node");
    ObjectNode source = item.putArray("sources").addObject();
    source.set("source", view.id().toReference());
    ObjectNode properties = source.putObject("properties");
    properties.put(
        view.identifiers().get(SeriesView.TYPE), series.isString() ? "string" : "numeric");
    values.forEach(
        (key, value) -> {
          Property property = view.properties().get(key);
          if (property != null) {
            properties.set(property.identifier(), value);
          } else if (view.identifiers().containsKey(key)) {
            properties.putIfAbsent(view.identifiers().get(key), value);
          }
        });
    return item;
  }

  private static JsonNode defaultName(NewSeries series) {
    return TextNode.valueOf(node(series).externalId());
  }

  private static InstanceId node(NewSeries series) {
    return ((SeriesId.Instance) series.id()).node();
  }

  private static JsonNode parse(String json) {
    try {
      return Json.parse(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
