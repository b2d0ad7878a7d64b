package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import java.util.ArrayList;
import java.util.List;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Function;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.internal.misc.JsonNodeUtils;
import net.thisptr.jackson.jq.internal.misc.Pair;
import net.thisptr.jackson.jq.internal.tree.ArrayConstruction;
import net.thisptr.jackson.jq.internal.tree.AssignPipeComponent;
import net.thisptr.jackson.jq.internal.tree.BreakExpression;
import net.thisptr.jackson.jq.internal.tree.Conditional;
import net.thisptr.jackson.jq.internal.tree.FieldConstruction;
import net.thisptr.jackson.jq.internal.tree.ForeachExpression;
import net.thisptr.jackson.jq.internal.tree.FormattingFilter;
import net.thisptr.jackson.jq.internal.tree.FunctionCall;
import net.thisptr.jackson.jq.internal.tree.IdentifierKeyFieldConstruction;
import net.thisptr.jackson.jq.internal.tree.LabelPipeComponent;
import net.thisptr.jackson.jq.internal.tree.NegativeExpression;
import net.thisptr.jackson.jq.internal.tree.ObjectConstruction;
import net.thisptr.jackson.jq.internal.tree.PipeComponent;
import net.thisptr.jackson.jq.internal.tree.PipedQuery;
import net.thisptr.jackson.jq.internal.tree.RecursionOperator;
import net.thisptr.jackson.jq.internal.tree.ReduceExpression;
import net.thisptr.jackson.jq.internal.tree.SemicolonOperator;
import net.thisptr.jackson.jq.internal.tree.StringInterpolation;
import net.thisptr.jackson.jq.internal.tree.ThisObject;
import net.thisptr.jackson.jq.internal.tree.TransformPipeComponent;
import net.thisptr.jackson.jq.internal.tree.TryCatch;
import net.thisptr.jackson.jq.internal.tree.Tuple;
import net.thisptr.jackson.jq.internal.tree.VariableAccess;
import net.thisptr.jackson.jq.internal.tree.VariableKeyFieldConstruction;
import net.thisptr.jackson.jq.internal.tree.binaryop.AlternativeOperatorExpression;
import net.thisptr.jackson.jq.internal.tree.binaryop.BinaryOperatorExpression;
import net.thisptr.jackson.jq.internal.tree.binaryop.BooleanAndExpression;
import net.thisptr.jackson.jq.internal.tree.binaryop.BooleanOrExpression;
import net.thisptr.jackson.jq.internal.tree.binaryop.assignment.Assignment;
import net.thisptr.jackson.jq.internal.tree.binaryop.assignment.ComplexAssignment;
import net.thisptr.jackson.jq.internal.tree.binaryop.assignment.UpdateAssignment;
import net.thisptr.jackson.jq.internal.tree.fieldaccess.BracketExtractFieldAccess;
import net.thisptr.jackson.jq.internal.tree.fieldaccess.BracketFieldAccess;
import net.thisptr.jackson.jq.internal.tree.fieldaccess.IdentifierFieldAccess;
import net.thisptr.jackson.jq.internal.tree.fieldaccess.StringFieldAccess;
import net.thisptr.jackson.jq.internal.tree.literal.StringLiteral;
import net.thisptr.jackson.jq.internal.tree.literal.ValueLiteral;
import net.thisptr.jackson.jq.internal.tree.matcher.PatternMatcher;
import net.thisptr.jackson.jq.internal.tree.matcher.matchers.ObjectMatcher;
import net.thisptr.jackson.jq.internal.tree.matcher.matchers.ValueMatcher;
import org.jspecify.annotations.Nullable;

/**
 * Walks jackson-jq's syntax tree once. It checks every name, makes each node count against the
 * budget, and replaces the nodes that could use memory without bound or that differ from jq. A kind
 * of node that it does not know is refused, so nothing runs uncounted.
 */
final class Rewriter {
  private final Names names;

  Rewriter(Names names) {
    this.names = names;
  }

  Expression rewrite(Expression node) {
    if (node instanceof ThisObject) {
      return new SingleValue(node, (scope, in) -> in, 0);
    }
    if (node instanceof ValueLiteral literal) {
      JsonNode value = literal.value();
      return new SingleValue(node, (scope, in) -> value, 0);
    }
    if (node instanceof IdentifierFieldAccess) {
      inPlace(node, "target");
      return Internals.<Boolean>get(node, "permissive")
          ? node
          : SingleValue.field(node, Internals.get(node, "target"), Internals.get(node, "field"));
    }
    if (node instanceof VariableAccess) {
      refuseModule(node);
      return variable(Internals.get(node, "name"));
    }
    if (node instanceof FunctionCall) {
      refuseModule(node);
      return call("", Internals.get(node, "name"), Internals.get(node, "args"));
    }
    if (node instanceof FormattingFilter) {
      return call("@", Internals.get(node, "name"), List.of());
    }
    return Constructs.counted(control(node));
  }

  private Expression control(Expression node) {
    if (node instanceof PipedQuery) {
      return pipe(Internals.get(node, "components"));
    }
    if (node instanceof Tuple tuple) {
      return Constructs.generator(new Tuple(rewriteAll(tuple.qs)));
    }
    if (node instanceof Conditional) {
      return conditional(Internals.get(node, "switches"), Internals.get(node, "otherwise"));
    }
    if (node instanceof TryCatch) {
      return Constructs.tryCatch(child(node, "tryExpr"), optionalChild(node, "catchExpr"));
    }
    if (node instanceof ReduceExpression || node instanceof ForeachExpression) {
      return loop(node);
    }
    if (node instanceof BreakExpression) {
      names.checkLabel(Internals.get(node, "name"));
      return Constructs.costly(node);
    }
    return node instanceof BinaryOperatorExpression ? binary(node) : value(node);
  }

  private Expression conditional(
      List<Pair<Expression, Expression>> branches, Expression otherwise) {
    return branches.isEmpty()
        ? rewrite(otherwise)
        : SingleValue.conditional(
            rewrite(branches.get(0)._1),
            rewrite(branches.get(0)._2),
            conditional(branches.subList(1, branches.size()), otherwise));
  }

  private Expression value(Expression node) {
    if (node instanceof ArrayConstruction) {
      return Constructs.array(optionalChild(node, "q"));
    }
    if (node instanceof ObjectConstruction object) {
      return Constructs.object(object.fields.stream().map(this::field).toList());
    }
    if (node instanceof StringInterpolation) {
      return interpolation(node);
    }
    if (node instanceof NegativeExpression) {
      return Constructs.mapped(child(node, "value"), Numbers::negate);
    }
    if (node instanceof BracketExtractFieldAccess) {
      return Constructs.generator(inPlace(node, "target"));
    }
    if (node instanceof RecursionOperator) {
      return Constructs.generator(node);
    }
    if (node instanceof StringFieldAccess) {
      return inPlace(node, "target", "field");
    }
    if (node instanceof BracketFieldAccess) {
      Expression target = child(node, "target");
      Expression start = Constructs.mapped(child(node, "startExpr"), Paths::index);
      boolean permissive = Internals.<Boolean>get(node, "permissive");
      return Internals.has(node, "endExpr")
          ? Constructs.slice(
              target, start, Constructs.mapped(child(node, "endExpr"), Paths::index), permissive)
          : new BracketFieldAccess(target, start, permissive);
    }
    throw new IllegalArgumentException("'" + node + "' is not supported here");
  }

  private Expression binary(Expression node) {
    Expression left = child(node, "lhs");
    Expression right = child(node, "rhs");
    String symbol = Internals.get(node, "image");
    if (node instanceof BooleanAndExpression
        || node instanceof BooleanOrExpression
        || node instanceof AlternativeOperatorExpression) {
      Internals.set(node, "lhs", left);
      Internals.set(node, "rhs", right);
      return SingleValue.logical(node, symbol, left, right);
    }
    if (node instanceof UpdateAssignment) {
      return Paths.update(left, right);
    }
    if (node instanceof Assignment) {
      return Paths.assign(left, right, (old, value, budget) -> value);
    }
    if (node instanceof ComplexAssignment) {
      return Paths.assign(left, right, Operators.of(symbol.substring(0, symbol.length() - 1)));
    }
    return Operators.expression(left, right, symbol);
  }

  private Expression pipe(List<PipeComponent> components) {
    int mark = names.mark();
    Expression pipe = pipeFrom(components, 0);
    names.forget(mark);
    return pipe;
  }

  private Expression pipeFrom(List<PipeComponent> components, int index) {
    PipeComponent head = components.get(index);
    if (head instanceof TransformPipeComponent step) {
      if (step.expr instanceof SemicolonOperator) {
        List<Expression> parts = Internals.get(step.expr, "qs");
        Expression definition = definition(parts.get(0));
        return Constructs.defining(definition, pipeFrom(components, index + 1));
      }
      Expression first = rewrite(step.expr);
      return index == components.size() - 1
          ? first
          : Constructs.pipe(first, pipeFrom(components, index + 1));
    }
    if (head instanceof AssignPipeComponent binding) {
      head = new AssignPipeComponent(rewrite(binding.expr), declare(binding.matcher));
    } else {
      names.declareLabel(((LabelPipeComponent) head).name);
    }
    return new PipedQuery(
        List.of(head, new TransformPipeComponent(pipeFrom(components, index + 1))));
  }

  private Expression definition(Expression node) {
    List<String> parameters = Internals.get(node, "args");
    names.declareFunction(Internals.get(node, "fname"), parameters.size());
    int mark = names.mark();
    Expression body = body(parameters, Internals.get(node, "body"));
    Internals.set(node, "body", body);
    if (parameters.isEmpty()) {
      names.offerBody(mark, body);
    }
    return node;
  }

  /** Rewrites the body of a function, with its parameters in scope. */
  Expression body(List<String> parameters, Expression body) {
    int mark = names.mark();
    for (String parameter : parameters) {
      if (parameter.startsWith("$")) {
        names.declareVariable(parameter.substring(1));
      } else {
        names.declareFunction(parameter, 0);
      }
    }
    Expression rewritten = rewrite(body);
    names.forget(mark);
    return rewritten;
  }

  private Expression call(String prefix, String name, List<Expression> arguments) {
    if (prefix.isEmpty() && names.declaresFunction(name, arguments.size())) {
      Expression body = names.useFunction(name, arguments.size());
      return body != null
          ? body
          : Constructs.counted(
              new FunctionCall(null, name, rewriteAll(arguments), Versions.JQ_1_6));
    }
    Function builtin = names.builtin(prefix, name, arguments.size());
    List<Expression> rewritten = rewriteAll(arguments);
    Expression call =
        (scope, in, path, output, requirePath) ->
            builtin.apply(scope, rewritten, in, path, output, Versions.JQ_1_6);
    return switch (prefix + name + "/" + arguments.size()) {
      case "type/0" -> new SingleValue(call, (scope, in) -> Values.typeOf(in), 1);
      case "not/0" ->
          new SingleValue(
              call, (scope, in) -> BooleanNode.valueOf(!JsonNodeUtils.asBoolean(in)), 1);
      case "has/1" -> Constructs.counted(SingleValue.has(call, rewritten.get(0)));
      default -> Constructs.counted(call);
    };
  }

  private Expression loop(Expression node) {
    Expression source = child(node, "iterExpr");
    Expression start = child(node, "initExpr");
    int mark = names.mark();
    PatternMatcher pattern = declare(Internals.get(node, "matcher"));
    Expression loop;
    if (node instanceof ReduceExpression) {
      loop =
          Constructs.loop(
              child(node, "reduceExpr"),
              update -> new ReduceExpression(pattern, start, Constructs.last(update), source));
    } else {
      Expression extract = optionalChild(node, "extractExpr");
      loop =
          Constructs.loop(
              child(node, "updateExpr"),
              update -> new ForeachExpression(pattern, start, update, extract, source));
    }
    names.forget(mark);
    return loop;
  }

  private PatternMatcher declare(PatternMatcher pattern) {
    List<String> variables = new ArrayList<>();
    collectVariables(pattern, variables);
    variables.forEach(names::declareVariable);
    return pattern;
  }

  private void collectVariables(Object pattern, List<String> variables) {
    if (pattern instanceof ValueMatcher) {
      variables.add(Internals.get(pattern, "name"));
    } else if (pattern instanceof ObjectMatcher.FieldMatcher field) {
      if (Internals.<Boolean>get(field, "dollar")) {
        variables.add(Internals.<ValueLiteral>get(field, "name").value().textValue());
      } else {
        Internals.set(field, "name", child(field, "name"));
      }
      collectVariables(field.matcher(), variables);
    } else {
      Internals.<List<?>>get(pattern, "matchers")
          .forEach(part -> collectVariables(part, variables));
    }
  }

  private Constructs.Member field(FieldConstruction field) {
    if (field instanceof VariableKeyFieldConstruction) {
      String name = Internals.get(field, "name");
      return new Constructs.Member(rewrite(new StringLiteral(name)), variable(name));
    }
    Expression key =
        field instanceof IdentifierKeyFieldConstruction named
            ? rewrite(new StringLiteral(named.key))
            : child(field, "key");
    if (Internals.has(field, "value")) {
      return new Constructs.Member(key, child(field, "value"));
    }
    return new Constructs.Member(
        key,
        field instanceof IdentifierKeyFieldConstruction named
            ? rewrite(new IdentifierFieldAccess(new ThisObject(), named.key, false))
            : new StringFieldAccess(new ThisObject(), key, false));
  }

  private Expression interpolation(Expression node) {
    Expression format =
        Internals.has(node, "formatter") ? child(node, "formatter") : call("@", "text", List.of());
    List<Pair<Integer, Expression>> parts = Internals.get(node, "interpolations");
    // Each part is held while the next is made, which counts the whole text before it is built.
    return Constructs.holding(
        new StringInterpolation(
            Internals.get(node, "template"),
            parts.stream().map(part -> Pair.of(part._1, rewrite(part._2))).toList(),
            Constructs.holding(format)));
  }

  private Expression variable(String name) {
    names.checkVariable(name);
    // For a pattern such as {$a}, jackson-jq binds an absent field to Java's null.
    SingleValue.Evaluation value =
        (scope, in) -> JsonNodeUtils.nullToNullNode(scope.getValue(name));
    return new SingleValue(
        (scope, in, path, output, requirePath) -> output.emit(value.of(scope, in), null), value, 1);
  }

  private void refuseModule(Expression node) {
    if (Internals.has(node, "moduleName")) {
      throw names.problem("modules are not available", Internals.<String>get(node, "moduleName"));
    }
  }

  private Expression inPlace(Expression node, String... fields) {
    for (String field : fields) {
      Internals.set(node, field, child(node, field));
    }
    return node;
  }

  private Expression child(Object node, String field) {
    return rewrite(Internals.get(node, field));
  }

  private @Nullable Expression optionalChild(Object node, String field) {
    return Internals.has(node, field) ? child(node, field) : null;
  }

  private List<Expression> rewriteAll(List<Expression> nodes) {
    return nodes.stream().map(this::rewrite).toList();
  }
}
