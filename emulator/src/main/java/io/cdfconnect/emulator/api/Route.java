package io.cdfconnect.emulator.api;

import java.util.List;
import java.util.function.Function;

/** An endpoint: where it is, who may call it, what it costs and what it does. */
public final class Route {
  private final String name;
  private final PathPattern pattern;
  private final Function<Request, Reply> handler;
  private List<String> capabilities = List.of();
  private Function<Request, List<Budget>> budgets = request -> List.of();

  Route(String name, Function<Request, Reply> handler) {
    this.name = name;
    this.pattern = new PathPattern(name);
    this.handler = handler;
  }

  /**
   * Sets the capabilities a login needs, as in {@code eventsAcl:READ}. A bar separates
   * alternatives.
   */
  public Route needs(String... capabilities) {
    this.capabilities = List.of(capabilities);
    return this;
  }

  public Route within(Budget budget) {
    return within(request -> List.of(budget));
  }

  public Route within(Function<Request, List<Budget>> budgets) {
    this.budgets = budgets;
    return this;
  }

  /** Method and path, with a star for each parameter. */
  public String name() {
    return name;
  }

  public List<String> capabilities() {
    return capabilities;
  }

  public List<Budget> budgets(Request request) {
    return budgets.apply(request);
  }

  public Reply handle(Request request) {
    return handler.apply(request);
  }

  boolean matches(Request request) {
    return pattern.matches(request);
  }
}
