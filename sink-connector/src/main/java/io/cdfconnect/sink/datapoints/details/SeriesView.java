package io.cdfconnect.sink.datapoints.details;

import static io.cdfconnect.sink.datapoints.details.SeriesKeys.PROPERTY_PREFIX;
import static io.cdfconnect.sink.datapoints.details.SeriesKeys.VIEW;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.model.CoreModel;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.common.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * The view that new series' nodes are written through.
 *
 * @param identifiers what the view calls the core property behind each key, and the series' type
 * @param properties the property that each {@code cdf.series.property.<name>} sets, by its key
 */
public record SeriesView(
    ViewId id, Map<String, String> identifiers, Map<String, Property> properties) {
  static final String TYPE = "type";

  /** Where the core model stores what each key sets. */
  private static final Map<String, String> STORED_AS =
      Map.of(
          TYPE,
          "cdf_cdm:CogniteTimeSeries.type",
          SeriesKeys.NAME,
          "cdf_cdm:CogniteDescribable.name",
          SeriesKeys.DESCRIPTION,
          "cdf_cdm:CogniteDescribable.description",
          SeriesKeys.UNIT,
          "cdf_cdm:CogniteTimeSeries.sourceUnit",
          SeriesKeys.UNIT_EXTERNAL_ID,
          "cdf_cdm:CogniteTimeSeries.unit",
          SeriesKeys.IS_STEP,
          "cdf_cdm:CogniteTimeSeries.isStep",
          SeriesKeys.ASSET,
          "cdf_cdm:CogniteTimeSeries.assets");

  public static final SeriesView CORE =
      new SeriesView(
          CoreModel.TIME_SERIES,
          STORED_AS.entrySet().stream()
              .collect(
                  Collectors.toUnmodifiableMap(
                      Map.Entry::getKey, entry -> entry.getValue().split("\\.", 2)[1])),
          Map.of());

  /**
   * Asks CDF for the definition only if the config needs more than the core view's usual
   * properties.
   *
   * @throws KeyException if the view does not fit the config
   */
  public static SeriesView read(AbstractConfig config, CdfClient client) {
    ViewId id = SeriesKeys.view(config);
    Set<String> keys = SeriesKeys.given(config, PROPERTY_PREFIX).keySet();
    if (id.equals(CORE.id()) && keys.isEmpty()) {
      return CORE;
    }
    Definition view = new ModelsApi(client).definitions(List.of(id)).get(0);
    Map<String, String> identifiers = identifiers(view);
    if (!identifiers.containsKey(TYPE) || !view.writable()) {
      throw new KeyException(
          VIEW, "The view %s must be writable, and implement %s.".formatted(id, CORE.id()));
    }
    Map<String, Property> properties = new HashMap<>();
    keys.forEach(key -> properties.put(key, property(view, key)));
    for (String key : SeriesKeys.templates(config).keySet()) {
      if (STORED_AS.containsKey(key) && !identifiers.containsKey(key)) {
        throw new KeyException(
            key, "The view %s does not map %s.".formatted(id, STORED_AS.get(key)));
      }
    }
    for (Property property : view.properties()) {
      boolean isSet =
          properties.containsValue(property) || STORED_AS.containsValue(property.storedAs());
      if (!property.nullable() && !property.hasDefault() && !isSet) {
        throw new KeyException(
            VIEW,
            "The view %s requires %s. Set %s%2$s."
                .formatted(id, property.identifier(), PROPERTY_PREFIX));
      }
    }
    return new SeriesView(id, identifiers, properties);
  }

  private static Map<String, String> identifiers(Definition view) {
    Map<String, String> identifiers = new HashMap<>();
    STORED_AS.forEach(
        (key, storedAs) ->
            view.properties().stream()
                .filter(property -> property.storedAs().equals(storedAs))
                .findFirst()
                .ifPresent(property -> identifiers.put(key, property.identifier())));
    return identifiers;
  }

  private static Property property(Definition view, String key) {
    String name = key.substring(PROPERTY_PREFIX.length());
    for (Property property : view.properties()) {
      if (property.identifier().equals(name)) {
        if (property.readOnly() || property.storedAs().equals(STORED_AS.get(TYPE))) {
          throw new KeyException(key, "A template cannot set the property " + name + ".");
        }
        return property;
      }
    }
    List<String> known = view.properties().stream().map(Property::identifier).toList();
    throw new KeyException(
        key,
        "The view %s has no property %s.%s"
            .formatted(
                view.id(),
                Text.quote(name),
                Text.nearest(name, known).map(near -> " Did you mean " + near + "?").orElse("")));
  }
}
