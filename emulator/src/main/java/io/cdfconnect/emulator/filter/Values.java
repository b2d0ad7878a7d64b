package io.cdfconnect.emulator.filter;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.function.Function;

/** Compares JSON values the way filters and sorts do. */
public final class Values {
  private Values() {}

  public static boolean present(JsonNode value) {
    return !value.isMissingNode() && !value.isNull();
  }

  public static boolean equal(JsonNode a, JsonNode b) {
    return (a.isNumber() && b.isNumber()) ? compare(a, b) == 0 : a.equals(b);
  }

  public static boolean contains(JsonNode array, JsonNode value) {
    return array.valueStream().anyMatch(element -> equal(element, value));
  }

  /** Numbers by size, the rest as text; absent values last. */
  public static int compare(JsonNode a, JsonNode b) {
    if (!present(a) || !present(b)) {
      return Boolean.compare(!present(a), !present(b));
    }
    if (a.isNumber() && b.isNumber()) {
      return a.decimalValue().compareTo(b.decimalValue());
    }
    return a.asText().compareTo(b.asText());
  }

  /** Orders items by a value, with absent ones at the chosen end. */
  public static <T> Comparator<T> order(
      Function<T, JsonNode> value, boolean descending, boolean nullsFirst) {
    Comparator<JsonNode> ascending = Values::compare;
    return Comparator.comparing(
        value,
        Comparator.comparing((JsonNode node) -> present(node) == nullsFirst)
            .thenComparing(descending ? ascending.reversed() : ascending));
  }
}
