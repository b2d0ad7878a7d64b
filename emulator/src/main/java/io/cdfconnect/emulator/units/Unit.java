package io.cdfconnect.emulator.units;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A unit of CDF's catalog.
 *
 * @param multiplier with {@code offset}, converts a value to its quantity's base unit
 */
public record Unit(
    String quantity,
    String name,
    String longName,
    String symbol,
    double multiplier,
    double offset) {

  /** The few units that the emulator knows. CDF has about 400. */
  public static final List<Unit> CATALOG =
      List.of(
          new Unit(
              "Angular Velocity",
              "REV-PER-MIN",
              "revolution per minute",
              "rev/min",
              Math.PI / 30,
              0),
          new Unit("Dimensionless Ratio", "PERCENT", "percent", "%", 0.01, 0),
          new Unit("Electric Current", "A", "ampere", "A", 1, 0),
          new Unit("Electric Potential", "V", "volt", "V", 1, 0),
          new Unit("Frequency", "HZ", "hertz", "Hz", 1, 0),
          new Unit("Length", "M", "metre", "m", 1, 0),
          new Unit("Mass Flow Rate", "KiloGM-PER-SEC", "kilogram per second", "kg/s", 1, 0),
          new Unit("Power", "W", "watt", "W", 1, 0),
          new Unit("Power", "KiloW", "kilowatt", "kW", 1000, 0),
          new Unit("Pressure", "PA", "pascal", "Pa", 1, 0),
          new Unit("Pressure", "KiloPA", "kilopascal", "kPa", 1000, 0),
          new Unit("Pressure", "BAR", "bar", "bar", 100_000, 0),
          new Unit("Temperature", "K", "kelvin", "K", 1, 0),
          new Unit("Temperature", "DEG_C", "degree Celsius", "°C", 1, 273.15),
          new Unit("Temperature", "DEG_F", "degree Fahrenheit", "°F", 5.0 / 9, 459.67),
          new Unit("Velocity", "M-PER-SEC", "metre per second", "m/s", 1, 0),
          new Unit("Volume Flow Rate", "M3-PER-HR", "cubic metre per hour", "m³/h", 1.0 / 3600, 0));

  public static Optional<Unit> find(String externalId) {
    return CATALOG.stream().filter(unit -> unit.externalId().equals(externalId)).findFirst();
  }

  /** Such as {@code temperature:deg_c}. */
  public String externalId() {
    return (quantity.replace(' ', '_') + ":" + name).toLowerCase(Locale.ROOT);
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.newObject()
            .put("externalId", externalId())
            .put("name", name)
            .put("longName", longName)
            .put("symbol", symbol)
            .put("quantity", quantity);
    json.putArray("aliasNames").add(symbol).add(longName);
    json.putObject("conversion").put("multiplier", multiplier).put("offset", offset);
    return json;
  }
}
