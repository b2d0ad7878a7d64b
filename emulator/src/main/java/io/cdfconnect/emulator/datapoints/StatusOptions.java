package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.Rules.bool;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ObjectRule;

/** Which points a reader wants, and whether with their status. By default only the Good ones. */
public record StatusOptions(boolean includeStatus, boolean ignoreBad, boolean uncertainIsBad) {
  public static ObjectRule addTo(ObjectRule query) {
    return query
        .optional("includeStatus", bool())
        .optional("ignoreBadDataPoints", bool())
        .optional("treatUncertainAsBad", bool());
  }

  public static StatusOptions read(JsonNode query) {
    return new StatusOptions(
        query.path("includeStatus").asBoolean(false),
        query.path("ignoreBadDataPoints").asBoolean(true),
        query.path("treatUncertainAsBad").asBoolean(true));
  }

  boolean shows(int code) {
    return !ignoreBad
        || !(StatusCodes.isBad(code) || (uncertainIsBad && StatusCodes.isUncertain(code)));
  }

  public boolean showsAny(Points points) {
    for (int i = 0; i < points.size(); i++) {
      if (shows(points.code(i))) {
        return true;
      }
    }
    return false;
  }
}
