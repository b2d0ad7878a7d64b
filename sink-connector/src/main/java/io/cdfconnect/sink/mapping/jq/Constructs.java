package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.exception.JsonQueryBreakException;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.tree.fieldaccess.BracketFieldAccess;
import net.thisptr.jackson.jq.path.Path;
import org.jspecify.annotations.Nullable;

/** The nodes that the {@link Rewriter} puts around jackson-jq's own, or in their place. */
final class Constructs {
  /** What it costs to throw one of jackson-jq's exceptions, which record the stack. */
  private static final int EXCEPTION_STEPS = 100;

  record Member(Expression key, Expression value) {}

  interface Mapping {
    JsonNode apply(JsonNode value) throws JsonQueryException;
  }

  /** Carries an error of what follows a {@code try} past that {@code try}. */
  private static final class LaterError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Object owner;
    private final JsonQueryException error;

    LaterError(Object owner, JsonQueryException error) {
      super(null, null, false, false);
      this.owner = owner;
      this.error = error;
    }
  }

  private record Counted(Expression node) implements Expression {
    @Override
    public void apply(
        Scope scope, JsonNode in, @Nullable Path path, PathOutput output, boolean requirePath)
        throws JsonQueryException {
      JqBudget budget = JqBudget.current();
      budget.enter();
      try {
        node.apply(scope, in, path, output, requirePath);
      } finally {
        budget.leave();
      }
    }
  }

  private Constructs() {}

  /** Counts a node's steps and depth, unless it does so itself. */
  static Expression counted(Expression node) {
    return node instanceof SingleValue || node instanceof Counted ? node : new Counted(node);
  }

  /** Counts each output as a step. */
  static Expression generator(Expression node) {
    return (scope, in, path, output, requirePath) -> {
      JqBudget budget = JqBudget.current();
      PathOutput counting =
          (value, at) -> {
            budget.step(1);
            output.emit(value, at);
          };
      node.apply(scope, in, path, counting, requirePath);
    };
  }

  static Expression costly(Expression node) {
    return (scope, in, path, output, requirePath) -> {
      JqBudget.current().step(EXCEPTION_STEPS);
      node.apply(scope, in, path, output, requirePath);
    };
  }

  /** Counts each output as a new value, whose children are old. */
  static Expression holding(Expression node) {
    return (scope, in, path, output, requirePath) -> {
      PathOutput holding =
          (value, at) -> {
            try (HeldMemory memory = new HeldMemory()) {
              memory.allocate(ValueSizes.shallow(value));
              output.emit(value, at);
            }
          };
      node.apply(scope, in, path, holding, requirePath);
    };
  }

  static Expression mapped(Expression node, Mapping mapping) {
    return (scope, in, path, output, requirePath) ->
        node.apply(scope, in, value -> output.emit(mapping.apply(value), null));
  }

  static Expression pipe(Expression first, Expression rest) {
    return SingleValue.of(
        (scope, in, path, output, requirePath) ->
            first.apply(
                scope,
                in,
                path,
                (value, at) -> rest.apply(scope, value, at, output, requirePath),
                requirePath),
        first,
        rest,
        (a, b) -> (scope, in) -> b.of(scope, a.of(scope, in)));
  }

  /** jackson-jq adds a function to the scope at hand, so each needs a scope of its own. */
  static Expression defining(Expression definition, Expression rest) {
    return (scope, in, path, output, requirePath) -> {
      Scope inner = Scope.newChildScope(scope);
      definition.apply(inner, in, none -> {});
      rest.apply(inner, in, path, output, requirePath);
    };
  }

  /** Catches the body's errors only. jackson-jq also catches a break, and all errors after it. */
  @SuppressWarnings("ReferenceEquality")
  static Expression tryCatch(Expression body, @Nullable Expression handler) {
    return (scope, in, path, output, requirePath) -> {
      Object owner = new Object();
      PathOutput shielded =
          (value, at) -> {
            try {
              output.emit(value, at);
            } catch (JsonQueryException e) {
              throw new LaterError(owner, e);
            }
          };
      try {
        body.apply(scope, in, path, shielded, requirePath);
      } catch (LaterError e) {
        if (e.owner != owner) {
          throw e;
        }
        throw e.error;
      } catch (JsonQueryBreakException e) {
        throw e;
      } catch (JsonQueryException e) {
        JqBudget budget = JqBudget.current();
        if (!(e instanceof JqError)) {
          budget.step(EXCEPTION_STEPS);
          budget.checkClock();
        }
        if (handler != null) {
          try (HeldMemory memory = new HeldMemory()) {
            JsonNode error = e.getMessageAsJsonNode();
            memory.allocate(budget.sizes().heap(error));
            handler.apply(scope, error, null, output, requirePath);
          }
        }
      }
    };
  }

  /** A reduce or foreach, which holds on to the last output of its update. */
  static Expression loop(Expression update, UnaryOperator<Expression> loopAround) {
    return (scope, in, path, output, requirePath) -> {
      try (HeldMemory memory = new HeldMemory()) {
        Expression keeping =
            (inner, state, statePath, next, required) -> {
              PathOutput keep =
                  (value, at) -> {
                    memory.keepOnly(value);
                    next.emit(value, at);
                  };
              update.apply(inner, state, statePath, keep, required);
            };
        loopAround.apply(keeping).apply(scope, in, path, output, requirePath);
      }
    };
  }

  /** The last output, or null. jackson-jq's reduce would collect them all to find it. */
  static Expression last(Expression node) {
    return (scope, in, path, output, requirePath) -> {
      JsonNode[] last = {NullNode.getInstance()};
      node.apply(scope, in, value -> last[0] = value);
      output.emit(last[0], null);
    };
  }

  static Expression slice(Expression target, Expression start, Expression end, boolean permissive) {
    // Text is sliced by code points, which are counted from its start.
    Expression scanned =
        pipe(
            target,
            (scope, in, path, output, requirePath) -> {
              JqBudget.current().scan(in.isTextual() ? in.textValue().length() : 0);
              output.emit(in, path);
            });
    return holding(new BracketFieldAccess(scanned, start, end, permissive));
  }

  static Expression array(@Nullable Expression elements) {
    return (scope, in, path, output, requirePath) -> {
      try (HeldMemory memory = new HeldMemory()) {
        memory.allocate(ValueSizes.ARRAY);
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        if (elements != null) {
          elements.apply(
              scope,
              in,
              value -> {
                memory.keep(value);
                array.add(value);
              });
        }
        JqBudget.current().sizes().check(array);
        output.emit(array, null);
      }
    };
  }

  static Expression object(List<Member> members) {
    Expression[] all =
        members.stream().flatMap(one -> Stream.of(one.key, one.value)).toArray(Expression[]::new);
    return (scope, in, path, output, requirePath) ->
        fill(all, 0, new JsonNode[all.length], scope, in, output);
  }

  /** Each combination of the members' outputs gives an object. Keys and values alternate. */
  private static void fill(
      Expression[] all, int from, JsonNode[] parts, Scope scope, JsonNode in, PathOutput output)
      throws JsonQueryException {
    JqBudget current = JqBudget.current();
    for (int i = from; i < all.length; i++) {
      if (!(all[i] instanceof SingleValue single)) {
        int index = i;
        all[i].apply(
            scope,
            in,
            value -> {
              parts[index] = value;
              fill(all, index + 1, parts, scope, in, output);
            });
        return;
      }
      parts[i] = single.evaluate(scope, in, current);
    }
    HeldMemory.emit(output, budget -> objectOf(parts, budget));
  }

  private static JsonNode objectOf(JsonNode[] parts, JqBudget budget) throws JqError {
    budget.allocate(ValueSizes.OBJECT + (long) ValueSizes.FIELD * (parts.length / 2));
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < parts.length; i += 2) {
      if (!parts[i].isTextual()) {
        throw new JqError("Cannot use " + JqError.describe(parts[i]) + " as object key");
      }
      object.set(parts[i].textValue(), parts[i + 1]);
    }
    return object;
  }
}
