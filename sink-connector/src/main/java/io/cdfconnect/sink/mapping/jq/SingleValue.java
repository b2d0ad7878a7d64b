package io.cdfconnect.sink.mapping.jq;

import static net.thisptr.jackson.jq.internal.misc.JsonNodeUtils.asBoolean;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.path.Path;
import org.jspecify.annotations.Nullable;

/**
 * An expression that gives exactly one value and fills no memory, such as {@code .a.b == 1}. Most
 * of a program consists of these. They return their value, which is several times quicker than
 * passing it on through a chain of calls, as jackson-jq must for an expression that may give many.
 *
 * @param general the same expression in jackson-jq's way, for when its path is wanted
 * @param steps the most that one evaluation counts against the budget
 */
record SingleValue(Expression general, Evaluation value, int steps) implements Expression {
  /** A larger expression is left to count its steps and its depth as it goes. */
  private static final int MAX_STEPS = 200;

  interface Evaluation {
    JsonNode of(Scope scope, JsonNode in) throws JsonQueryException;
  }

  @Override
  public void apply(
      Scope scope, JsonNode in, @Nullable Path path, PathOutput output, boolean requirePath)
      throws JsonQueryException {
    if (path == null && !requirePath) {
      output.emit(evaluate(scope, in, JqBudget.current()), null);
    } else {
      general.apply(scope, in, path, output, requirePath);
    }
  }

  JsonNode evaluate(Scope scope, JsonNode in, JqBudget budget) throws JsonQueryException {
    budget.step(steps);
    return value.of(scope, in);
  }

  /** A single value that is made of one part, or just {@code general} if the part is not one. */
  static Expression of(Expression general, Expression part, UnaryOperator<Evaluation> make) {
    return of(general, List.of(part), parts -> make.apply(parts[0]));
  }

  static Expression of(
      Expression general, Expression left, Expression right, BinaryOperator<Evaluation> make) {
    return of(general, List.of(left, right), parts -> make.apply(parts[0], parts[1]));
  }

  private static Expression of(
      Expression general, List<Expression> parts, Function<Evaluation[], Evaluation> make) {
    Evaluation[] values = new Evaluation[parts.size()];
    int steps = 1;
    for (int i = 0; i < values.length; i++) {
      if (!(parts.get(i) instanceof SingleValue part) || steps + part.steps > MAX_STEPS) {
        return general;
      }
      values[i] = part.value;
      steps += part.steps;
    }
    return new SingleValue(Constructs.counted(general), make.apply(values), steps);
  }

  static Expression field(Expression general, Expression target, String name) {
    return of(
        general,
        target,
        object ->
            (scope, in) -> {
              JsonNode found = object.of(scope, in);
              return found.isObject() || found.isNull()
                  ? Objects.requireNonNullElse(found.get(name), NullNode.getInstance())
                  : askLibrary(general, scope, in);
            });
  }

  static Expression has(Expression general, Expression key) {
    return of(
        general,
        key,
        name ->
            (scope, in) ->
                in.isObject() && name.of(scope, in) instanceof TextNode text
                    ? BooleanNode.valueOf(in.has(text.textValue()))
                    : askLibrary(general, scope, in));
  }

  /** The operators {@code and}, {@code or} and {@code //}, whose right side may go unevaluated. */
  static Expression logical(Expression general, String symbol, Expression left, Expression right) {
    return of(
        general,
        left,
        right,
        (a, b) ->
            switch (symbol) {
              case "and" ->
                  (scope, in) ->
                      BooleanNode.valueOf(asBoolean(a.of(scope, in)) && asBoolean(b.of(scope, in)));
              case "or" ->
                  (scope, in) ->
                      BooleanNode.valueOf(asBoolean(a.of(scope, in)) || asBoolean(b.of(scope, in)));
              default ->
                  (scope, in) -> {
                    JsonNode first = a.of(scope, in);
                    return asBoolean(first) ? first : b.of(scope, in);
                  };
            });
  }

  /** One branch of an {@code if}. A condition of one value picks it, whatever the branches are. */
  static Expression conditional(Expression condition, Expression then, Expression otherwise) {
    Expression general =
        (scope, in, path, output, requirePath) -> {
          if (condition instanceof SingleValue test) {
            boolean holds = asBoolean(test.evaluate(scope, in, JqBudget.current()));
            (holds ? then : otherwise).apply(scope, in, path, output, false);
          } else {
            condition.apply(
                scope,
                in,
                each -> (asBoolean(each) ? then : otherwise).apply(scope, in, path, output, false));
          }
        };
    return of(
        general,
        List.of(condition, then, otherwise),
        parts -> (scope, in) -> parts[asBoolean(parts[0].of(scope, in)) ? 1 : 2].of(scope, in));
  }

  /** jackson-jq settles the values of an unusual type, mostly with an error in jq's words. */
  private static JsonNode askLibrary(Expression general, Scope scope, JsonNode in)
      throws JsonQueryException {
    JsonNode[] only = new JsonNode[1];
    general.apply(scope, in, value -> only[0] = value);
    return only[0];
  }
}
