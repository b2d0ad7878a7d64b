package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ContainerNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Function;
import net.thisptr.jackson.jq.Output;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.functions.PathFunction;
import net.thisptr.jackson.jq.internal.misc.PathUtils;
import net.thisptr.jackson.jq.internal.misc.Range;
import net.thisptr.jackson.jq.path.Path;
import net.thisptr.jackson.jq.path.RootPath;

/**
 * Assignment and deletion. jackson-jq copies the containers on a path for every path, so that
 * {@code .values[].v *= 2} takes quadratic time. An instance of this class copies each only once.
 */
final class Paths implements AutoCloseable {
  private static final Function PATH = new PathFunction();

  private final JqBudget budget = JqBudget.current();
  private final HeldMemory memory = new HeldMemory();

  /** The containers that no program has seen, which may therefore be changed in place. */
  private Set<JsonNode> copies = identitySet();

  private JsonNode root;

  private Paths(JsonNode root) {
    this.root = root;
  }

  /** Gives the path of each output, as an array. */
  static void each(Expression selector, Scope scope, JsonNode in, Output output)
      throws JsonQueryException {
    Output measuring =
        path ->
            HeldMemory.emit(
                output,
                budget -> {
                  budget.allocate(budget.sizes().heap(path));
                  return path;
                });
    PATH.apply(scope, List.of(selector), in, null, measuring, Versions.JQ_1_6);
  }

  /** {@code =}, {@code +=} and their like. */
  static Expression assign(Expression target, Expression values, Operators.Operator operator) {
    return (scope, in, path, output, requirePath) ->
        values.apply(
            scope,
            in,
            value -> {
              Expression change =
                  (unused, old, at, result, required) ->
                      HeldMemory.emit(result, budget -> operator.apply(old, value, budget));
              update(target, change).apply(scope, in, null, output, false);
            });
  }

  /** {@code |=}, which takes the first output, and deletes the path if there is none. */
  static Expression update(Expression target, Expression change) {
    return (scope, in, path, output, requirePath) -> {
      try (Paths edit = new Paths(in)) {
        List<JsonNode> emptied = new ArrayList<>();
        each(target, scope, in, at -> edit.change(at, change, scope, emptied));
        output.emit(edit.without(emptied), null);
      }
    };
  }

  static void set(JsonNode in, JsonNode path, JsonNode value, PathOutput output)
      throws JsonQueryException {
    try (Paths edit = new Paths(in)) {
      edit.root = edit.put(in, checked(path), 0, value);
      output.emit(edit.without(List.of()), null);
    }
  }

  static void delete(JsonNode in, JsonNode paths, PathOutput output) throws JsonQueryException {
    try (Paths edit = new Paths(in)) {
      output.emit(edit.without(Values.array(paths)), null);
    }
  }

  static void get(JsonNode in, Path at, JsonNode path, PathOutput output)
      throws JsonQueryException {
    JsonNode[] value = {in};
    Path[] reached = {at};
    PathOutput descend =
        (child, childPath) -> {
          value[0] = child;
          reached[0] = childPath;
        };
    for (JsonNode step : checked(path)) {
      JqBudget.current().step(1);
      if (step.isObject()) {
        JqBudget.current().scan(ValueSizes.shallow(value[0]));
      }
      pathOf(step).get(value[0], reached[0], descend, false);
    }
    output.emit(value[0], reached[0]);
  }

  /** Makes a value safe for jackson-jq to use as an index. */
  static JsonNode index(JsonNode value) throws JqError {
    if (value.isArray()) {
      throw new JqError("Cannot index with an array; use indices");
    }
    return Numbers.plain(value);
  }

  private static JsonNode checked(JsonNode path) throws JqError {
    ValueSizes.checkNesting(Values.array(path).size());
    return path;
  }

  private static Path pathOf(JsonNode step) throws JsonQueryException {
    return PathUtils.toPath(JsonNodeFactory.instance.arrayNode(1).add(index(step)));
  }

  private void change(JsonNode path, Expression change, Scope scope, List<JsonNode> emptied)
      throws JsonQueryException {
    JsonNode old = find(path);
    boolean sliced = !path.isEmpty() && path.get(path.size() - 1).isObject();
    if (old.isContainerNode() && (sliced || copies.contains(old))) {
      copies = identitySet();
      budget.sizes().check(old);
    }
    Output store =
        value -> {
          memory.keep(value);
          root = put(root, path, 0, value);
        };
    if (Streams.take(1, change, scope, old, null, store) == 0) {
      memory.keep(path);
      emptied.add(path);
    }
  }

  private JsonNode find(JsonNode path) throws JsonQueryException {
    JsonNode[] found = new JsonNode[1];
    get(root, RootPath.getInstance(), path, (value, at) -> found[0] = value);
    return found[0];
  }

  private JsonNode put(JsonNode parent, JsonNode path, int depth, JsonNode value)
      throws JsonQueryException {
    if (depth == path.size()) {
      return value;
    }
    JsonNode step = Numbers.plain(path.get(depth));
    boolean absent = parent.isNull() || parent.isMissingNode();
    if (step.isTextual() && (absent || parent.isObject())) {
      ObjectNode object =
          (ObjectNode) copy(absent ? JsonNodeFactory.instance.objectNode() : parent);
      JsonNode old = object.path(step.textValue());
      memory.allocate(old.isMissingNode() ? ValueSizes.FIELD + ValueSizes.shallow(step) : 0);
      return object.set(step.textValue(), put(old, path, depth + 1, value));
    }
    if (step.isNumber() && (absent || parent.isArray())) {
      ArrayNode array = (ArrayNode) copy(absent ? JsonNodeFactory.instance.arrayNode() : parent);
      int index = position(step, array);
      if (index < 0) {
        throw new JqError("Out of bounds negative array index");
      }
      memory.allocate(ValueSizes.SLOT * Math.max(0, index + 1L - array.size()));
      while (array.size() <= index) {
        array.addNull();
      }
      array.set(index, put(array.get(index), path, depth + 1, value));
      return array;
    }
    if (step.isObject() && (absent || parent.isArray())) {
      memory.allocate(ValueSizes.shallow(parent) + ValueSizes.shallow(value));
      JsonNode whole = absent ? NullNode.getInstance() : parent;
      JsonNode spliced = pathOf(step).mutate(whole, old -> put(old, path, depth + 1, value));
      return copy(spliced);
    }
    throw new JqError(
        "Cannot index " + JqError.describe(parent) + " with " + JqError.describe(step));
  }

  private static int position(JsonNode index, JsonNode array) {
    int whole = (int) index.doubleValue();
    return whole < 0 ? whole + array.size() : whole;
  }

  private JsonNode copy(JsonNode container) {
    if (copies.contains(container)) {
      return container;
    }
    memory.allocate(ValueSizes.shallow(container));
    JsonNode copy =
        container instanceof ObjectNode object
            ? object.objectNode().setAll(object)
            : JsonNodeFactory.instance.arrayNode().addAll((ArrayNode) container);
    copies.add(copy);
    return copy;
  }

  /** Finishes the edit. Deleted values are first marked, so that the other indexes stay right. */
  private JsonNode without(Iterable<JsonNode> paths) throws JsonQueryException {
    boolean marked = false;
    for (JsonNode path : paths) {
      root = mark(root, checked(path), 0);
      marked = true;
    }
    if (marked) {
      copies.forEach(copy -> ((ContainerNode<?>) copy).removeIf(JsonNode::isMissingNode));
    }
    budget.sizes().check(root);
    return root.isMissingNode() ? NullNode.getInstance() : root;
  }

  private JsonNode mark(JsonNode parent, JsonNode path, int depth) throws JsonQueryException {
    budget.step(1);
    if (depth == path.size()) {
      return MissingNode.getInstance();
    }
    JsonNode step = Numbers.plain(path.get(depth));
    if (parent.isNull() || parent.isMissingNode()) {
      return parent;
    }
    if (step.isTextual() && parent.isObject()) {
      JsonNode child = parent.get(step.textValue());
      return child == null
          ? parent
          : ((ObjectNode) copy(parent)).set(step.textValue(), mark(child, path, depth + 1));
    }
    boolean slice = step.isObject() && depth == path.size() - 1;
    if (parent.isArray() && (step.isNumber() || slice)) {
      ArrayNode array = (ArrayNode) copy(parent);
      Range range =
          slice
              ? Range.resolve(step.get("start"), step.get("end"), array.size())
              : new Range(position(step, array), position(step, array) + 1L);
      for (int i = (int) Math.max(0, range.start); i < Math.min(range.end, array.size()); i++) {
        array.set(i, mark(array.get(i), path, depth + 1));
      }
      return array;
    }
    throw new JqError(
        "Cannot delete " + JqError.describe(step) + " of " + JqError.describe(parent));
  }

  private static Set<JsonNode> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>(4));
  }

  @Override
  public void close() {
    memory.close();
  }
}
