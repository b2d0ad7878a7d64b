package io.cdfconnect.sink.mapping.jq;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.thisptr.jackson.jq.Function;
import org.jspecify.annotations.Nullable;

/** The variables, functions and labels that are in scope at one place of a program. */
final class Names {
  private final Source source;
  private final Set<String> given;
  private final java.util.function.Function<String, @Nullable Function> builtins;
  private final Set<String> used = new TreeSet<>();

  /** Innermost last: {@code $variable}, {@code function/arity} or {@code *label}. */
  private final List<String> declared = new ArrayList<>();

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
    declared.add("$" + name);
  }

  void declareFunction(String name, int arity) {
    declared.add(name + "/" + arity);
  }

  void declareLabel(String name) {
    declared.add("*" + name);
  }

  void checkVariable(String name) {
    if (declared.contains("$" + name)) {
      return;
    }
    if (!given.contains(name)) {
      throw problem("unknown variable $" + name, name);
    }
    used.add(name);
  }

  void checkLabel(String name) {
    if (!declared.contains("*" + name)) {
      throw problem("unknown label $" + name, name);
    }
  }

  boolean declaresFunction(String name, int arity) {
    return declared.contains(name + "/" + arity);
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
