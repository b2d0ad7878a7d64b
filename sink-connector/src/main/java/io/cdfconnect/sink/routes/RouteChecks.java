package io.cdfconnect.sink.routes;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.common.validation.Findings.Finding;
import io.cdfconnect.common.validation.Placeholders;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.errors.ConnectException;

/** Runs one of a sink's checks on each route, and puts each mistake on the key at fault. */
final class RouteChecks {
  private final AbstractConfig connector;
  private final Findings findings;

  /** The routes that have each mistake, which is still worded for a connector without routes. */
  private final Map<Finding, List<Route>> found = new LinkedHashMap<>();

  private RouteChecks(AbstractConfig connector, Findings findings) {
    this.connector = connector;
    this.findings = findings;
  }

  /** Checks one route after another. */
  static void inTurn(
      List<Route> routes,
      AbstractConfig connector,
      Findings findings,
      BiConsumer<Route, Findings> check) {
    RouteChecks checks = new RouteChecks(connector, findings);
    routes.forEach(route -> checks.note(route, checks.run(route, check)));
    checks.report();
  }

  /** Checks as many routes at once as CDF allows lookups, so that dozens fit the time limit. */
  static void atOnce(
      List<Route> routes,
      AbstractConfig connector,
      Findings findings,
      BiConsumer<Route, Findings> check) {
    RouteChecks checks = new RouteChecks(connector, findings);
    ExecutorService threads =
        Executors.newFixedThreadPool(Budget.LOOKUPS.concurrency(), Threads.named("validate-route"));
    try {
      Map<Route, Future<List<Finding>>> results = new LinkedHashMap<>();
      routes.forEach(route -> results.put(route, threads.submit(() -> checks.run(route, check))));
      for (Map.Entry<Route, Future<List<Finding>>> result : results.entrySet()) {
        checks.note(result.getKey(), result.getValue().get());
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new ConnectException(e);
    } catch (InterruptedException e) {
      // The time for validation is up, and its caller says so.
      Thread.currentThread().interrupt();
    } finally {
      threads.shutdownNow();
    }
    checks.report();
  }

  private List<Finding> run(Route route, BiConsumer<Route, Findings> check) {
    Findings ofRoute = findings.separate();
    ofRoute.check(RouteKeys.ROUTES, () -> check.accept(route, ofRoute));
    return ofRoute.all();
  }

  private void note(Route route, List<Finding> mistakes) {
    mistakes.forEach(
        mistake -> found.computeIfAbsent(mistake, unused -> new ArrayList<>()).add(route));
  }

  private void report() {
    found.forEach(this::report);
  }

  /**
   * A mistake stands on its route's key, unless it is in a value that several routes inherit. One
   * in an inherited placeholder stands on the placeholder's key, where validation excuses it.
   */
  private void report(Finding mistake, List<Route> routes) {
    String key = mistake.key();
    List<Route> heirs = routes.stream().filter(route -> route.inherits(key)).toList();
    boolean once =
        heirs.size() > 1 || Placeholders.occurIn(String.valueOf(connector.originals().get(key)));
    if (once && !heirs.isEmpty()) {
      String names =
          heirs.stream().allMatch(Route::isNamed)
              ? heirs.stream().map(Route::name).collect(joining(", ", "Routes ", ": "))
              : "";
      findings.add(key, names + mistake.message());
    }
    for (Route route : routes) {
      if (!once || !heirs.contains(route)) {
        findings.add(route.keyFor(key), route.explain(mistake.message()) + hint(route, mistake));
      }
    }
  }

  private static String hint(Route route, Finding mistake) {
    if (!route.isNamed()) {
      return "";
    }
    String hints =
        route.inheritedIn(mistake.key() + " " + mistake.message()).stream()
            .map(
                k -> " The route inherits %s; an empty %s unsets it.".formatted(k, route.keyFor(k)))
            .collect(joining());
    return hints.isEmpty() || mistake.message().endsWith(".") ? hints : "." + hints;
  }
}
