package io.cdfconnect.emulator.filter;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Compiles filters of at most 100 clauses, 10 deep, into predicates. */
public final class FilterLanguage<T> {
  /** The leaf filters that every API has. */
  private static final Set<String> COMMON =
      Set.of("equals", "in", "range", "prefix", "exists", "containsAny", "containsAll");

  private static final Rule PATH = array(text(1, 256), 1, 3);
  private static final ObjectRule LEAF = object().required("property", PATH);
  private static final Rule VALUE = anything().and(Values::present, "must not be null");
  private static final Rule BOUND =
      anything().and(v -> v.isNumber() || v.isTextual(), "must be a number or a string");
  private static final Rule RANGE =
      LEAF.optional("gt", BOUND)
          .optional("gte", BOUND)
          .optional("lt", BOUND)
          .optional("lte", BOUND)
          .and(range -> range.size() > 1, "must have a bound")
          .and(
              range ->
                  !(range.has("gt") && range.has("gte")) && !(range.has("lt") && range.has("lte")),
              "must not have two bounds on one side");

  private final Function<List<String>, Property<T>> properties;
  private final int maxValues;
  private final Map<String, Function<JsonNode, Predicate<T>>> extraLeaves = new HashMap<>();

  /**
   * Describes one API's dialect.
   *
   * @param properties finds a property by its path, or throws 400
   * @param maxValues the most values that one leaf may list
   */
  public FilterLanguage(Function<List<String>, Property<T>> properties, int maxValues) {
    this.properties = properties;
    this.maxValues = maxValues;
  }

  /** Adds a leaf filter that only this API has. */
  public FilterLanguage<T> withLeaf(String name, Function<JsonNode, Predicate<T>> compiler) {
    extraLeaves.put(name, compiler);
    return this;
  }

  public FilterLanguage<T> withMatchAll() {
    return withLeaf(
        "matchAll",
        leaf -> {
          object().checked(leaf);
          return item -> true;
        });
  }

  /** Adds {@code search}, as a match of any word without regard to case. */
  public FilterLanguage<T> withSearch() {
    return withLeaf(
        "search",
        leaf -> {
          LEAF.required("value", VALUE).checked(leaf);
          Function<T, JsonNode> reader = property(leaf.path("property")).reader();
          List<String> words = List.of(lower(leaf.path("value")).split("\\s+", -1));
          return item -> words.stream().anyMatch(lower(reader.apply(item))::contains);
        });
  }

  /** Compiles a filter; an absent one matches everything. */
  public Predicate<T> compile(JsonNode filter) {
    return filter.isMissingNode() ? item -> true : clause(filter, 1, new AtomicInteger());
  }

  public Property<T> property(JsonNode path) {
    return properties.apply(PATH.checked(path).valueStream().map(JsonNode::asText).toList());
  }

  private Predicate<T> clause(JsonNode filter, int depth, AtomicInteger clauses) {
    if (!filter.isObject() || filter.size() != 1) {
      throw badRequest("A filter must be an object with exactly one operator");
    }
    if (depth > 10 || clauses.incrementAndGet() > 100) {
      throw badRequest("A filter may have at most 100 clauses and a depth of 10");
    }
    String operator = filter.fieldNames().next();
    JsonNode body = filter.path(operator);
    if (operator.equals("not")) {
      return clause(body, depth + 1, clauses).negate();
    }
    if (operator.equals("and") || operator.equals("or")) {
      return array(anything(), 1, 99)
          .checked(body)
          .valueStream()
          .map(part -> clause(part, depth + 1, clauses))
          .reduce(operator.equals("and") ? Predicate::and : Predicate::or)
          .orElseThrow();
    }
    if (COMMON.contains(operator)) {
      return leaf(operator, body);
    }
    Function<JsonNode, Predicate<T>> extra = extraLeaves.get(operator);
    if (extra == null) {
      throw badRequest("Unknown or unsupported filter '" + operator + "'");
    }
    return extra.apply(body);
  }

  private Predicate<T> leaf(String operator, JsonNode leaf) {
    Rule shape =
        switch (operator) {
          case "exists" -> LEAF;
          case "range" -> RANGE;
          case "equals" -> LEAF.required("value", VALUE);
          case "prefix" -> LEAF.required("value", Rules.ANY_TEXT);
          default -> LEAF.required("values", array(VALUE, 1, maxValues));
        };
    Property<T> property = property(shape.checked(leaf).path("property"));
    UnaryOperator<JsonNode> operand = property.operand();
    List<JsonNode> values = leaf.path("values").valueStream().map(operand).toList();
    Predicate<JsonNode> test =
        switch (operator) {
          case "exists" -> value -> true;
          case "range" -> range(leaf, operand);
          case "equals" -> equalTo(List.of(operand.apply(leaf.path("value"))));
          case "in" -> equalTo(values);
          case "prefix" -> value -> value.asText().startsWith(leaf.path("value").asText());
          case "containsAny" -> value -> values.stream().anyMatch(v -> Values.contains(value, v));
          default -> value -> values.stream().allMatch(v -> Values.contains(value, v));
        };
    return item -> {
      JsonNode value = property.reader().apply(item);
      return Values.present(value) && test.test(value);
    };
  }

  private static Predicate<JsonNode> equalTo(List<JsonNode> choices) {
    return value -> choices.stream().anyMatch(choice -> Values.equal(value, choice));
  }

  /** Tests a value against the {@code gt}, {@code gte}, {@code lt} and {@code lte} of a range. */
  public static Predicate<JsonNode> range(JsonNode range, UnaryOperator<JsonNode> operand) {
    Map<String, IntPredicate> sides =
        Map.of("gt", c -> c > 0, "gte", c -> c >= 0, "lt", c -> c < 0, "lte", c -> c <= 0);
    Predicate<JsonNode> test = value -> true;
    for (Map.Entry<String, IntPredicate> side : sides.entrySet()) {
      if (range.has(side.getKey())) {
        JsonNode bound = operand.apply(range.path(side.getKey()));
        test = test.and(value -> side.getValue().test(Values.compare(value, bound)));
      }
    }
    return test;
  }

  private static String lower(JsonNode value) {
    return value.asText().toLowerCase(Locale.ROOT);
  }
}
