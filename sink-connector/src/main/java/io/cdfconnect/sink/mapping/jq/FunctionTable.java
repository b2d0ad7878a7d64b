package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import net.thisptr.jackson.jq.BuiltinFunctionLoader;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Function;
import net.thisptr.jackson.jq.Output;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.path.Path;
import org.jspecify.annotations.Nullable;

/** The builtins that are written in Java, by {@code name/arity}. */
final class FunctionTable {
  /** Computes one value. It tells the budget of its work and memory before it spends them. */
  interface Value {
    JsonNode apply(JsonNode in, JsonNode[] args, JqBudget budget) throws JsonQueryException;
  }

  interface Generator {
    void apply(JsonNode in, Path path, JsonNode[] args, PathOutput output)
        throws JsonQueryException;
  }

  /** Tells the budget the most that one of jackson-jq's functions can spend. */
  interface Cost {
    void count(JsonNode in, JsonNode[] args, JqBudget budget) throws JsonQueryException;
  }

  private final Map<String, Function> functions = new HashMap<>();
  private final Map<String, Function> library =
      BuiltinFunctionLoader.getInstance()
          .loadFunctionsFromServiceLoader(Scope.class.getClassLoader(), Versions.JQ_1_6);

  @Nullable Function get(String signature) {
    return functions.get(signature);
  }

  void put(String signature, Function function) {
    functions.put(signature, function);
  }

  /** Adds a function that is called for each combination of its arguments' outputs. */
  void generator(String signature, Generator generator) {
    put(
        signature,
        (scope, args, in, path, output, version) -> {
          JsonNode[] values = new JsonNode[args.size()];
          combine(args, 0, values, scope, in, none -> generator.apply(in, path, values, output));
        });
  }

  void value(String signature, Value function) {
    generator(
        signature,
        (in, path, args, out) -> HeldMemory.emit(out, budget -> function.apply(in, args, budget)));
  }

  /** Adds functions of jackson-jq that give one value. Their signatures are apart by spaces. */
  void borrow(String signatures, Cost cost) {
    Scope scope = Scope.newEmptyScope();
    for (String signature : signatures.split(" ", -1)) {
      Function function = Objects.requireNonNull(library.get(signature), signature);
      value(
          signature,
          (in, args, budget) -> {
            cost.count(in, args, budget);
            List<Expression> constants = new ArrayList<>(args.length);
            for (JsonNode arg : args) {
              constants.add((s, i, p, output, r) -> output.emit(arg, null));
            }
            JsonNode[] result = new JsonNode[1];
            function.apply(scope, constants, in, null, (v, at) -> result[0] = v, Versions.JQ_1_6);
            return result[0];
          });
    }
  }

  private static void combine(
      List<Expression> args, int index, JsonNode[] values, Scope scope, JsonNode in, Output call)
      throws JsonQueryException {
    if (index == values.length) {
      call.emit(in);
      return;
    }
    args.get(index)
        .apply(
            scope,
            in,
            value -> {
              values[index] = value;
              combine(args, index + 1, values, scope, in, call);
            });
  }
}
