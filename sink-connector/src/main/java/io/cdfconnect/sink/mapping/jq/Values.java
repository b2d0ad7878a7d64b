package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.JsonNodeType;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.thisptr.jackson.jq.internal.functions.HasFunction;
import net.thisptr.jackson.jq.internal.functions.NotFunction;

/** The builtins on arrays, objects and values of any type. */
final class Values {
  private static final Map<JsonNodeType, JsonNode> TYPE_NAMES = new EnumMap<>(JsonNodeType.class);

  static {
    for (JsonNodeType type : JsonNodeType.values()) {
      TYPE_NAMES.put(type, TextNode.valueOf(type.name().toLowerCase(Locale.ROOT)));
    }
  }

  private Values() {}

  static void addTo(FunctionTable table) {
    table.put("type/0", (scope, args, in, path, out, version) -> out.emit(typeOf(in), null));
    for (String type : List.of("array", "object", "boolean", "number", "string", "null")) {
      JsonNodeType wanted = JsonNodeType.valueOf(type.toUpperCase(Locale.ROOT));
      table.put(
          type + "s/0",
          (scope, args, in, path, out, version) -> {
            if (in.getNodeType() == wanted) {
              out.emit(in, path);
            }
          });
    }
    table.put("not/0", new NotFunction());
    table.put("has/1", new HasFunction());
    table.value("length/0", (in, args, budget) -> length(in, budget));
    table.borrow("reverse/0", perElement(ValueSizes.SLOT));
    table.borrow("keys/0 keys_unsorted/0 from_entries/0", perElement(ValueSizes.TEXT));
    table.borrow("to_entries/0", perElement(ValueSizes.OBJECT + 2 * ValueSizes.FIELD + 24));
    table.borrow("contains/1", (in, args, budget) -> countSearch(in, args[0], budget));
    table.borrow(
        "indices/1 index/1 rindex/1",
        (in, args, budget) -> {
          countSearch(in, args[0], budget);
          long places = in.isTextual() ? in.textValue().length() : in.size();
          budget.allocate(places * 2 * ValueSizes.NUMBER);
        });
    table.value("add/0", (in, args, budget) -> add(elements(in), budget));
    table.value("_group/1", (in, args, budget) -> group(array(in), args[0], budget));
    table.value("_extreme/2", (in, args, budget) -> extreme(array(in), args[0], args[1]));
  }

  static JsonNode typeOf(JsonNode value) {
    return Objects.requireNonNull(TYPE_NAMES.get(value.getNodeType()));
  }

  static JsonNode array(JsonNode value) throws JqError {
    if (!value.isArray()) {
      throw JqError.expected("an array", value);
    }
    return value;
  }

  static JsonNode elements(JsonNode value) throws JqError {
    if (!value.isContainerNode()) {
      throw new JqError("Cannot iterate over " + JqError.describe(value));
    }
    return value;
  }

  static ArrayNode arrayOf(Stream<JsonNode> values) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    values.forEachOrdered(array::add);
    return array;
  }

  private static FunctionTable.Cost perElement(long bytes) {
    return (in, args, budget) -> budget.allocate(ValueSizes.OBJECT + bytes * in.size());
  }

  /** At worst, each part of what is sought is compared with each part of the whole. */
  private static void countSearch(JsonNode whole, JsonNode sought, JqBudget budget) {
    long pairs = budget.sizes().length(whole) * budget.sizes().length(sought);
    budget.step(whole.isTextual() ? pairs / 32 : pairs / 8);
  }

  private static JsonNode length(JsonNode value, JqBudget budget) throws JqError {
    if (value.isTextual()) {
      String text = value.textValue();
      budget.scan(text.length());
      return Numbers.of(text.codePointCount(0, text.length()));
    }
    if (value.isBoolean()) {
      throw new JqError(JqError.describe(value) + " has no length");
    }
    return value.isNumber() ? Numbers.abs(value) : Numbers.of(value.size());
  }

  /** Adds in linear time. jackson-jq copies the sum for each element. */
  private static JsonNode add(JsonNode values, JqBudget budget) throws JqError {
    budget.step(values.size());
    List<JsonNode> terms = values.valueStream().filter(value -> !value.isNull()).toList();
    if (terms.size() < 2) {
      return terms.isEmpty() ? NullNode.getInstance() : terms.get(0);
    }
    JsonNode first = terms.get(0);
    long bytes = 0;
    for (JsonNode term : terms) {
      if (term.getNodeType() != first.getNodeType() || term.isBoolean()) {
        throw Operators.mismatch(first, term, "added");
      }
      bytes += term.isTextual() ? 2L * term.asText().length() : 0;
      bytes += (long) term.size() * (term.isArray() ? ValueSizes.SLOT : ValueSizes.FIELD);
    }
    budget.allocate(ValueSizes.OBJECT + bytes);
    if (first.isTextual()) {
      return TextNode.valueOf(terms.stream().map(JsonNode::asText).collect(Collectors.joining()));
    }
    if (first.isArray()) {
      return arrayOf(terms.stream().flatMap(JsonNode::valueStream));
    }
    if (first.isObject()) {
      ObjectNode merged = JsonNodeFactory.instance.objectNode();
      terms.forEach(term -> merged.setAll((ObjectNode) term));
      return merged;
    }
    JsonNode sum = first;
    for (JsonNode term : terms.subList(1, terms.size())) {
      sum = Numbers.compute('+', sum, term);
    }
    return sum;
  }

  /** The elements in groups of equal keys, in the order of the keys. */
  private static JsonNode group(JsonNode values, JsonNode keys, JqBudget budget) {
    budget.allocate(ValueSizes.shallow(values));
    Map<JsonNode, ArrayNode> groups = new TreeMap<>(Operators.ORDER);
    for (int i = 0; i < values.size(); i++) {
      groups
          .computeIfAbsent(
              keys.get(i),
              key -> {
                budget.allocate(ValueSizes.ARRAY);
                return JsonNodeFactory.instance.arrayNode(1);
              })
          .add(values.get(i));
    }
    return JsonNodeFactory.instance.arrayNode().addAll(groups.values());
  }

  /** The last element with the greatest key, or the first with the least. */
  private static JsonNode extreme(JsonNode values, JsonNode keys, JsonNode greatest) {
    int best = 0;
    for (int i = 1; i < values.size(); i++) {
      boolean less = Operators.ORDER.compare(keys.get(i), keys.get(best)) < 0;
      if (less != greatest.booleanValue()) {
        best = i;
      }
    }
    return values.isEmpty() ? NullNode.getInstance() : values.get(best);
  }
}
