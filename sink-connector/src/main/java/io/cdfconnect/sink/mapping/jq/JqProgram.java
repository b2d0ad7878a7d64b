package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.misc.Strings;

/** A compiled jq program. Threads may share it. */
public final class JqProgram {
  private static final int MAX_REASON_LENGTH = 1000;

  /** Carries the caller's own exception past the handling of the program's. */
  private static final class CallerFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final RuntimeException failure;

    CallerFailure(RuntimeException failure) {
      super(null, null, false, false);
      this.failure = failure;
    }
  }

  private final Expression expression;
  private final List<String> usedVariables;

  private JqProgram(Expression expression, List<String> usedVariables) {
    this.expression = expression;
    this.usedVariables = usedVariables;
  }

  /**
   * Compiles a program that may use the given variables, which are named without the $.
   *
   * @throws IllegalArgumentException that says what is wrong, with the line and column
   */
  public static JqProgram compile(String text, Set<String> variables) {
    try {
      Source source = new Source(text);
      Names names = new Names(source, variables, Builtins::find);
      Expression expression = new Rewriter(names).rewrite(source.parse());
      return new JqProgram(expression, names.usedVariables());
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException("the program is nested too deeply", e);
    }
  }

  /**
   * Gives the program's outputs to {@code out} as they come. {@code variables} is asked for a name
   * when the program first reads it. What either of them throws passes through unchanged.
   *
   * @throws BadMessageException if the program fails or passes a bound
   */
  public void run(
      JsonNode input,
      Function<String, JsonNode> variables,
      JqBudget budget,
      Consumer<JsonNode> out) {
    Scope scope = Scope.newEmptyScope();
    for (String name : usedVariables) {
      scope.setValue(name, () -> read(name, variables, scope));
    }
    JqBudget outer = JqBudget.use(budget);
    try {
      expression.apply(scope, input, output -> give(output, budget, out));
    } catch (CallerFailure e) {
      throw e.failure;
    } catch (BadMessageException e) {
      throw e;
    } catch (JsonQueryException e) {
      throw badMessage(String.valueOf(e.getOriginalMessage()));
    } catch (RuntimeException e) {
      // jackson-jq meets some values of the wrong type with an unchecked exception.
      throw badMessage("the program failed with " + e);
    } catch (StackOverflowError e) {
      throw JqBudget.tooDeep();
    } finally {
      JqBudget.use(outer);
    }
  }

  private static JsonNode read(String name, Function<String, JsonNode> variables, Scope scope) {
    try {
      JsonNode value = variables.apply(name);
      scope.setValue(name, value);
      return value;
    } catch (RuntimeException e) {
      throw new CallerFailure(e);
    }
  }

  private static void give(JsonNode output, JqBudget budget, Consumer<JsonNode> out) {
    budget.countOutput(output);
    try {
      out.accept(output);
    } catch (RuntimeException e) {
      throw new CallerFailure(e);
    }
  }

  private static BadMessageException badMessage(String reason) {
    return new BadMessageException(Strings.truncate(reason, MAX_REASON_LENGTH));
  }
}
