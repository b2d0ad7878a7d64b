package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.misc.JsonNodeComparator;
import net.thisptr.jackson.jq.internal.misc.JsonNodeUtils;
import net.thisptr.jackson.jq.internal.operators.PlusOperator;

/** Arithmetic and comparison. Each operator counts its result's memory before it builds it. */
final class Operators {
  interface Operator {
    JsonNode apply(JsonNode left, JsonNode right, JqBudget budget) throws JsonQueryException;
  }

  /** jq's order of values. It counts its steps, and tells large whole numbers apart. */
  static final Comparator<JsonNode> ORDER =
      new JsonNodeComparator() {
        private static final long serialVersionUID = 1L;

        @Override
        public int compare(JsonNode left, JsonNode right) {
          JqBudget.current().scan(32 + ValueSizes.shallow(left) + ValueSizes.shallow(right));
          return super.compare(left, right);
        }

        @Override
        protected int compareNumberNode(JsonNode left, JsonNode right) {
          return Numbers.compare(left, right);
        }
      };

  private static final Map<String, BiPredicate<JsonNode, JsonNode>> COMPARISONS =
      Map.of(
          "==", (a, b) -> equal(a, b),
          "!=", (a, b) -> !equal(a, b),
          "<", (a, b) -> compare(a, b) < 0,
          "<=", (a, b) -> compare(a, b) <= 0,
          ">", (a, b) -> compare(a, b) > 0,
          ">=", (a, b) -> compare(a, b) >= 0);

  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** Comparing a value of up to this size is too little work to count. */
  private static final int SHORT_VALUE_BYTES = 256;

  private Operators() {}

  static Expression expression(Expression left, Expression right, String symbol) {
    Operator operator = of(symbol);
    Expression general =
        (scope, in, path, output, requirePath) ->
            right.apply(
                scope,
                in,
                b ->
                    left.apply(
                        scope,
                        in,
                        a -> HeldMemory.emit(output, spent -> operator.apply(a, b, spent))));
    BiPredicate<JsonNode, JsonNode> test = COMPARISONS.get(symbol);
    if (test == null) {
      return general;
    }
    return SingleValue.of(
        general,
        left,
        right,
        (a, b) ->
            (scope, in) -> {
              // jq evaluates the right side first, which shows in the error if both fail.
              JsonNode second = b.of(scope, in);
              return BooleanNode.valueOf(test.test(a.of(scope, in), second));
            });
  }

  static Operator of(String symbol) {
    BiPredicate<JsonNode, JsonNode> test = COMPARISONS.get(symbol);
    if (test != null) {
      return (a, b, budget) -> BooleanNode.valueOf(test.test(a, b));
    }
    return switch (symbol) {
      case "//" -> (a, b, budget) -> JsonNodeUtils.asBoolean(a) ? a : b;
      case "+" -> arithmetic('+', Operators::add);
      case "-" -> arithmetic('-', Operators::subtract);
      case "*" -> arithmetic('*', Operators::multiply);
      case "/" -> arithmetic('/', Texts::split);
      case "%" ->
          arithmetic(
              '%',
              (a, b, budget) -> {
                throw mismatch(a, b, "divided");
              });
      default -> throw new IllegalArgumentException("unknown operator " + symbol);
    };
  }

  static boolean equal(JsonNode left, JsonNode right) {
    if (left.getNodeType() != right.getNodeType()) {
      return false;
    }
    if (left.isContainerNode() || left.isNumber() || ValueSizes.shallow(left) > SHORT_VALUE_BYTES) {
      return left.size() == right.size() && ORDER.compare(left, right) == 0;
    }
    return left.equals(right);
  }

  private static int compare(JsonNode left, JsonNode right) {
    return left.isNumber() && right.isNumber()
        ? Numbers.compare(left, right)
        : ORDER.compare(left, right);
  }

  private static Operator arithmetic(char symbol, Operator otherwise) {
    return (a, b, budget) -> {
      if (a.isNumber() && b.isNumber()) {
        budget.allocate(ValueSizes.NUMBER);
        return Numbers.compute(symbol, a, b);
      }
      return otherwise.apply(a, b, budget);
    };
  }

  private static JsonNode add(JsonNode left, JsonNode right, JqBudget budget)
      throws JsonQueryException {
    if (left.isNull() || right.isNull()) {
      return left.isNull() ? right : left;
    }
    if (left.getNodeType() != right.getNodeType() || left.isBoolean()) {
      throw mismatch(left, right, "added");
    }
    budget.allocate(ValueSizes.shallow(left) + ValueSizes.shallow(right));
    return new PlusOperator().apply(MAPPER, left, right);
  }

  private static JsonNode subtract(JsonNode left, JsonNode right, JqBudget budget) throws JqError {
    if (!left.isArray() || !right.isArray()) {
      throw mismatch(left, right, "subtracted");
    }
    budget.allocate(ValueSizes.shallow(left) + (long) ValueSizes.FIELD * right.size());
    Set<JsonNode> unwanted = new TreeSet<>(ORDER);
    right.forEach(unwanted::add);
    return Values.arrayOf(left.valueStream().filter(value -> !unwanted.contains(value)));
  }

  private static JsonNode multiply(JsonNode left, JsonNode right, JqBudget budget)
      throws JsonQueryException {
    if (left instanceof ObjectNode a && right instanceof ObjectNode b) {
      return merge(a, b, budget);
    }
    JsonNode text = left.isTextual() ? left : right;
    JsonNode times = left.isTextual() ? right : left;
    if (!text.isTextual() || !times.isNumber()) {
      throw mismatch(left, right, "multiplied");
    }
    if (times.doubleValue() <= 0) {
      return NullNode.getInstance();
    }
    int count = Math.max(1, (int) times.doubleValue());
    budget.allocate(ValueSizes.text((long) count * text.textValue().length()));
    return TextNode.valueOf(text.textValue().repeat(count));
  }

  private static JsonNode merge(ObjectNode left, ObjectNode right, JqBudget budget) {
    budget.allocate(ValueSizes.shallow(left) + ValueSizes.shallow(right));
    ObjectNode merged = left.objectNode().setAll(left);
    right.forEachEntry(
        (name, value) ->
            merged.set(
                name,
                left.get(name) instanceof ObjectNode a && value instanceof ObjectNode b
                    ? merge(a, b, budget)
                    : value));
    return merged;
  }

  static JqError mismatch(JsonNode left, JsonNode right, String verb) {
    return new JqError(
        JqError.describe(left) + " and " + JqError.describe(right) + " cannot be " + verb);
  }
}
