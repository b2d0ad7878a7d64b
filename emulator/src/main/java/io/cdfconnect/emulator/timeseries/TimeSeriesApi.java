package io.cdfconnect.emulator.timeseries;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.resources.AdvancedFilters;
import io.cdfconnect.emulator.resources.Criteria;
import io.cdfconnect.emulator.resources.ListApi;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import io.cdfconnect.emulator.units.Unit;
import java.util.List;

/** Writes, reads and lists time series. */
public final class TimeSeriesApi {
  private static final ObjectRule FIELDS =
      object()
          .optional("externalId", Rules.EXTERNAL_ID)
          .optional("name", text(255))
          .optional("legacyName", text(255))
          .optional("isString", bool())
          .optional("isStep", bool())
          .optional("metadata", metadata(10_000, 10_000))
          .optional("unit", text(32))
          .optional("unitExternalId", text(64))
          .optional("assetId", Rules.ID)
          .optional("description", text(1000))
          .optional("securityCategories", array(Rules.ID, 0, 1000))
          .optional("dataSetId", Rules.ID);

  private TimeSeriesApi() {}

  /** The filters on series, as subscriptions take them: without {@code search}. */
  public static FilterLanguage<JsonNode> filterLanguage() {
    return AdvancedFilters.over(
        100,
        "name",
        "unit",
        "unitExternalId",
        "instanceId",
        "assetId",
        "isStep",
        "isString",
        "type");
  }

  /** Adds the endpoints, and returns the store behind them. */
  public static ResourceStore register(
      Routes routes, ProjectContext context, References references) {
    ResourceStore store = new ResourceStore(context, "Time series not found");
    ResourceType type =
        new ResourceType(store, FIELDS, items -> prepare(items, references))
            .fixed("isString", "legacyName")
            .withInstanceIds()
            .refusingRepeats(422, "Duplicate time series references");
    Criteria criteria =
        new Criteria(references)
            .exact(text(255), "name", "unit", "unitExternalId")
            .exact(bool(), "isString", "isStep")
            .assets(references, "assetId", 100);
    new ResourceApi(context, type, "timeSeriesAcl")
        .register(routes, "/timeseries", Budget.UNDOCUMENTED);
    new ListApi(context, store, "timeSeriesAcl", criteria, filterLanguage().withSearch())
        .register(routes, "/timeseries", Budget.UNDOCUMENTED);
    return store;
  }

  private static void prepare(List<ObjectNode> items, References references) {
    references.check(items);
    for (ObjectNode series : items) {
      boolean isString = series.path("isString").asBoolean();
      String unit = series.path("unitExternalId").textValue();
      if (unit != null && (isString || Unit.find(unit).isEmpty())) {
        throw badRequest("Invalid unitExternalId");
      }
      series.put("isString", isString).put("type", isString ? "string" : "numeric");
      series.put("isStep", series.path("isStep").asBoolean()).remove("legacyName");
    }
  }
}
