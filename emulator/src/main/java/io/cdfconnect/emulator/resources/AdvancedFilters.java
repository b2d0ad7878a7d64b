package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.filter.Property;
import java.util.List;
import java.util.Set;

/** The dialect of the filter language that classic resources speak. */
public final class AdvancedFilters {
  private static final Set<String> COMMON =
      Set.of(
          "id",
          "externalId",
          "dataSetId",
          "description",
          "metadata",
          "createdTime",
          "lastUpdatedTime");

  private AdvancedFilters() {}

  /** A dialect with the common properties and these. */
  public static FilterLanguage<JsonNode> over(int maxValues, String... properties) {
    Set<String> own = Set.of(properties);
    return new FilterLanguage<>(
        path -> {
          String name = path.get(0);
          boolean nested = name.equals("metadata") || name.equals("instanceId");
          if (!(COMMON.contains(name) || own.contains(name)) || path.size() > (nested ? 2 : 1)) {
            throw badRequest("Unknown property " + path);
          }
          return new Property<>(item -> read(item, path));
        },
        maxValues);
  }

  private static JsonNode read(JsonNode item, List<String> path) {
    JsonNode value = item.path(path.get(0));
    if (path.get(0).equals("labels") && value.isArray()) {
      return Json.newArray().addAll(value.findValues("externalId"));
    }
    return path.size() == 1 ? value : value.path(path.get(1));
  }
}
