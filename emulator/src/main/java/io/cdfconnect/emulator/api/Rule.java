package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Predicate;

/** The shape and limits that a JSON value must meet. */
public interface Rule {
  /** Throws a {@link Violation} unless the value meets the rule. */
  void check(JsonNode value);

  /** Returns the value, or refuses the request with a 400 that names the place. */
  default JsonNode checked(JsonNode value) {
    try {
      check(value);
      return value;
    } catch (Violation violation) {
      throw badRequest(violation.describe());
    }
  }

  /** This rule, and then a further condition. */
  default Rule and(Predicate<JsonNode> condition, String otherwise) {
    return value -> {
      check(value);
      Violation.unless(condition.test(value), otherwise);
    };
  }
}
