package io.cdfconnect.sink.mapping.jq;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Function;
import org.jspecify.annotations.Nullable;

/** The variables, functions and labels that are in scope at one place of a program. */
final class Names {
  /** A {@code $variable}, a {@code function/arity} or a {@code *label}. */
  private static final class Declared {
    private final String name;

    /** Whether it, or a name from before it, has been used at run time since it was declared. */
    private boolean needsScope;

    private @Nullable Expression body;

    Declared(String name) {
      this.name = name;
    }
  }

  private final Source source;
  private final Set<String> given;
  private final java.util.function.Function<String, @Nullable Function> builtins;
  private final Set<String> used = new TreeSet<>();

  /** Innermost last. */
  private final List<Declared> declared = new ArrayList<>();

  Names(
      Source source,
      Set<String> given,
      java.util.function.Function<String, @Nullable Function> builtins) {
    this.source = source;
    this.given = given;
    this.builtins = builtins;
  }

  List<String> usedVariables() {
    return List.copyOf(used);
  }

  int mark() {
    return declared.size();
  }

  /** Ends the scope of all that was declared since the mark. */
  void forget(int mark) {
    declared.subList(mark, declared.size()).clear();
  }

  void declareVariable(String name) {
    declared.add(new Declared("$" + name));
  }

  void declareFunction(String name, int arity) {
    declared.add(new Declared(name + "/" + arity));
  }

  void declareLabel(String name) {
    declared.add(new Declared("*" + name));
  }

  void checkVariable(String name) {
    if (use("$" + name)) {
      return;
    }
    if (!given.contains(name)) {
      throw problem("unknown variable $" + name, name);
    }
    used.add(name);
  }

  void checkLabel(String name) {
    if (!use("*" + name)) {
      throw problem("unknown label $" + name, name);
    }
  }

  boolean declaresFunction(String name, int arity) {
    return indexOf(name + "/" + arity) >= 0;
  }

  /**
   * Offers the body of the function that was declared just before the mark. If it uses no name from
   * outside itself, it runs the same in any scope, so a call can go straight to it.
   */
  void offerBody(int mark, Expression body) {
    Declared function = declared.get(mark - 1);
    function.body = function.needsScope ? null : body;
  }

  /** The body of a declared function, or null if a call has to find it in the scope. */
  @Nullable Expression useFunction(String name, int arity) {
    Expression body = declared.get(indexOf(name + "/" + arity)).body;
    if (body == null) {
      use(name + "/" + arity);
    }
    return body;
  }

  /** Notes that the name is looked up at run time, and returns whether the program declares it. */
  private boolean use(String name) {
    int index = indexOf(name);
    declared.subList(Math.max(0, index), declared.size()).forEach(each -> each.needsScope = true);
    return index >= 0;
  }

  private int indexOf(String name) {
    int index = declared.size() - 1;
    while (index >= 0 && !declared.get(index).name.equals(name)) {
      index--;
    }
    return index;
  }

  /** The prefix is {@code @} for a format, and otherwise empty. */
  Function builtin(String prefix, String name, int arity) {
    String signature = prefix + name + "/" + arity;
    Function builtin = builtins.apply(signature);
    if (builtin != null) {
      return builtin;
    }
    if (signature.equals("now/0")) {
      throw problem("now is not available, as a replay would differ; use $timestamp", name);
    }
    String others =
        IntStream.rangeClosed(0, 4)
            .filter(n -> declaresFunction(name, n) || builtins.apply(name + "/" + n) != null)
            .mapToObj(n -> name + "/" + n)
            .collect(Collectors.joining(" and "));
    throw problem(
        "unknown function " + signature + (others.isEmpty() ? "" : "; there is " + others), name);
  }

  IllegalArgumentException problem(String reason, String name) {
    return source.problem(reason, name);
  }
}
