package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import net.thisptr.jackson.jq.BuiltinFunctionLoader;
import net.thisptr.jackson.jq.JsonQuery;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.exception.JsonQueryException;

/** A compiled jq program. Threads may share it. */
public final class JqProgram {
  private static final Scope BUILTINS = Scope.newEmptyScope();

  static {
    BuiltinFunctionLoader.getInstance().loadFunctions(Versions.JQ_1_6, BUILTINS);
  }

  private final JsonQuery query;
  private final Set<String> names;

  private JqProgram(JsonQuery query, Set<String> names) {
    this.query = query;
    this.names = names;
  }

  /** Compiles a program that may use the given variables, which are named without the $. */
  public static JqProgram compile(String text, Set<String> variables) {
    try {
      return new JqProgram(JsonQuery.compile(text, Versions.JQ_1_6), variables);
    } catch (JsonQueryException e) {
      throw new IllegalArgumentException(String.valueOf(e.getCause()), e);
    }
  }

  /** Gives the program's outputs to {@code out} as they come. */
  public void run(
      JsonNode input,
      Function<String, JsonNode> variables,
      JqBudget budget,
      Consumer<JsonNode> out) {
    Scope scope = Scope.newChildScope(BUILTINS);
    for (String name : names) {
      scope.setValue(name, () -> variables.apply(name));
    }
    try {
      query.apply(scope, input, out::accept);
    } catch (JsonQueryException e) {
      throw new BadMessageException(String.valueOf(e.getMessage()));
    }
  }
}
