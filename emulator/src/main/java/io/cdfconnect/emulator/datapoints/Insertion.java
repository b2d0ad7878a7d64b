package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.resources.Ref;
import java.util.function.Function;

/**
 * One item of an insert.
 *
 * @param points reads the points for a series of strings or of numbers, or throws 400
 */
record Insertion(Ref series, Function<Boolean, Points> points) {
  /** CDF's refusal of a value of the wrong type, which does not say for which series. */
  static ApiException mismatch(boolean stringSeries) {
    return badRequest("Expected " + (stringSeries ? "string" : "numeric") + " value for datapoint");
  }
}
