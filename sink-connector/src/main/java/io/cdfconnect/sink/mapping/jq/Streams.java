package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.misc.JsonNodeUtils;
import net.thisptr.jackson.jq.path.Path;
import org.jspecify.annotations.Nullable;

/**
 * The builtins that loop or stop early. jackson-jq writes them with recursion, which fills the
 * stack, and with labels, which catch each other's breaks when they are nested.
 */
final class Streams {
  private static final int LOCATED_BYTES = 64;

  /** Ends one {@link #take}. */
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Enough() {
      super(null, null, false, false);
    }
  }

  /** A value that waits for its visit, with the memory that its visit frees. */
  private record Located(JsonNode value, @Nullable Path path, long bytes) {}

  private Streams() {}

  static void addTo(FunctionTable table) {
    table.put("empty/0", (scope, args, in, path, output, version) -> {});
    table.put(
        "select/1",
        (scope, args, in, path, output, version) ->
            args.get(0)
                .apply(
                    scope,
                    in,
                    test -> {
                      if (JsonNodeUtils.asBoolean(test)) {
                        output.emit(in, path);
                      }
                    }));
    table.put(
        "limit/2",
        (scope, args, in, path, output, version) ->
            args.get(0)
                .apply(
                    scope,
                    in,
                    count -> {
                      double wanted = Math.ceil(Numbers.toDouble(count));
                      long most = wanted < 0 ? Long.MAX_VALUE : (long) wanted;
                      take(most, args.get(1), scope, in, path, output);
                    }));
    table.put(
        "_descend/2",
        (scope, args, in, path, output, version) ->
            descend(args.get(0), args.get(1), scope, new Located(in, path, 0), output));
    table.generator("range/3", (in, path, args, output) -> range(args, output));
    table.put(
        "path/1",
        (scope, args, in, path, output, version) ->
            Paths.each(args.get(0), scope, in, found -> output.emit(found, null)));
    table.generator("getpath/1", (in, path, args, output) -> Paths.get(in, path, args[0], output));
    table.generator("setpath/2", (in, path, args, out) -> Paths.set(in, args[0], args[1], out));
    table.generator("delpaths/1", (in, path, args, output) -> Paths.delete(in, args[0], output));
    table.value(
        "error/0",
        (in, args, budget) -> {
          throw new JqError(Texts.toText(in, budget), in);
        });
  }

  /** Passes on the first outputs of an expression, and returns how many there were. */
  @SuppressWarnings("ReferenceEquality")
  static long take(
      long most,
      Expression source,
      Scope scope,
      JsonNode in,
      @Nullable Path path,
      PathOutput output)
      throws JsonQueryException {
    if (most == 0) {
      return 0;
    }
    long[] taken = {0};
    Enough enough = new Enough();
    PathOutput counting =
        (value, at) -> {
          output.emit(value, at);
          if (++taken[0] == most) {
            JqBudget.current().step(10);
            throw enough;
          }
        };
    try {
      source.apply(scope, in, path, counting, false);
    } catch (Enough e) {
      if (e != enough) {
        throw e;
      }
    }
    return taken[0];
  }

  /** Gives what {@code visit} gives for a value, then does the same for each of its successors. */
  private static void descend(
      Expression visit, Expression successors, Scope scope, Located start, PathOutput output)
      throws JsonQueryException {
    JqBudget budget = JqBudget.current();
    Deque<Located> waiting = new ArrayDeque<>(List.of(start));
    List<Located> next = new ArrayList<>();
    try (HeldMemory memory = new HeldMemory()) {
      while (!waiting.isEmpty()) {
        budget.step(1);
        Located current = waiting.pop();
        visit.apply(scope, current.value, current.path, output, false);
        PathOutput collect =
            (value, at) -> {
              long bytes = budget.sizes().heap(value);
              memory.allocate(bytes + LOCATED_BYTES);
              // A path refers to all the paths before it, so those stay in memory.
              next.add(new Located(value, at, at == null ? bytes + LOCATED_BYTES : bytes));
            };
        successors.apply(scope, current.value, current.path, collect, false);
        while (!next.isEmpty()) {
          waiting.push(next.remove(next.size() - 1));
        }
        memory.release(current.bytes);
      }
    }
  }

  private static void range(JsonNode[] args, PathOutput output) throws JsonQueryException {
    for (JsonNode bound : args) {
      if (Double.isNaN(Numbers.toDouble(bound))) {
        return;
      }
    }
    int direction = (int) Math.signum(args[2].doubleValue());
    JqBudget budget = JqBudget.current();
    try (HeldMemory memory = new HeldMemory()) {
      memory.allocate(ValueSizes.NUMBER);
      for (JsonNode value = args[0];
          direction * Numbers.compare(value, args[1]) < 0;
          value = Numbers.compute('+', value, args[2])) {
        budget.step(1);
        output.emit(value, null);
      }
    }
  }
}
