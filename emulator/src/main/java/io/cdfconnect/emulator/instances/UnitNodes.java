package io.cdfconnect.emulator.instances;

import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.models.CoreModel;
import io.cdfconnect.emulator.units.Unit;
import java.util.Map;
import java.util.stream.Collectors;

/** The unit catalog as nodes. Every project has them, and they never change. */
final class UnitNodes {
  static final Map<InstanceKey, Instance> ALL =
      Unit.CATALOG.stream()
          .map(UnitNodes::node)
          .collect(Collectors.toUnmodifiableMap(Instance::key, node -> node));

  private UnitNodes() {}

  private static Instance node(Unit unit) {
    return new Instance(
        new InstanceKey("node", CoreModel.UNITS_SPACE, unit.externalId()),
        1,
        0,
        0,
        0,
        Json.newObject(),
        Map.of(
            CoreModel.DESCRIBABLE,
            Json.newObject().put("name", unit.name()).put("description", unit.longName()),
            CoreModel.UNIT,
            Json.newObject().put("symbol", unit.symbol()).put("quantity", unit.quantity())));
  }
}
