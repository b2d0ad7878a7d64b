package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.models.CoreModel.DESCRIBABLE;
import static io.cdfconnect.emulator.models.CoreModel.TIME_SERIES;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.Ref;
import io.cdfconnect.emulator.resources.Resource;
import io.cdfconnect.emulator.resources.ResourceStore;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a time series for each CogniteTimeSeries node, a while after the node is written. */
final class TimeSeriesSyncer {

  private final ProjectContext context;
  private final ResourceStore timeSeries;

  TimeSeriesSyncer(ProjectContext context, ResourceStore timeSeries) {
    this.context = context;
    this.timeSeries = timeSeries;
  }

  static boolean isSeries(Instance instance) {
    return instance.rows().containsKey(TIME_SERIES);
  }

  /** Copies the node as it is once the lag has passed, if it is still there. */
  void follow(Duration lag, Supplier<@Nullable Instance> current) {
    context.after(
        lag,
        () -> {
          Instance node = current.get();
          if (node != null && isSeries(node)) {
            copy(node);
          }
        });
  }

  void drop(InstanceKey key) {
    Resource series = timeSeries.find(ref(key));
    if (series != null) {
      timeSeries.remove(series);
    }
  }

  private void copy(Instance node) {
    Ref ref = ref(node.key());
    Resource old = timeSeries.find(ref);
    ObjectNode series = old == null ? ref.toJson().put("id", context.nextId()) : old.fields();
    JsonNode row = requireNonNull(node.rows().get(TIME_SERIES));
    series.remove(List.of("name", "description", "unit", "unitExternalId"));
    series.setAll(
        Json.pick(node.rows().getOrDefault(DESCRIBABLE, Json.newObject()), "name", "description"));
    series.setAll(Json.pick(row, "type", "isStep"));
    series.put("isString", row.path("type").asText().equals("string"));
    if (row.has("sourceUnit")) {
      series.set("unit", row.get("sourceUnit"));
    }
    if (row.has("unit")) {
      series.set("unitExternalId", row.path("unit").path("externalId"));
    }
    timeSeries.put(series, context.now());
  }

  private static Ref ref(InstanceKey key) {
    return Ref.byInstance(key.space(), key.externalId());
  }
}
