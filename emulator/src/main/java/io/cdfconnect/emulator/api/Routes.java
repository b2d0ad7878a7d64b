package io.cdfconnect.emulator.api;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A table of endpoints. */
public final class Routes {
  private final List<Route> routes = new ArrayList<>();

  public Route post(String path, Function<Request, Reply> handler) {
    return add("POST " + path, handler);
  }

  public Route get(String path, Function<Request, Reply> handler) {
    return add("GET " + path, handler);
  }

  public Route add(String name, Function<Request, Reply> handler) {
    Route route = new Route(name, handler);
    routes.add(route);
    return route;
  }

  public Route find(Request request) {
    for (Route route : routes) {
      if (route.matches(request)) {
        return route;
      }
    }
    throw new ApiException(404, "Could not find route " + request.method() + " " + request.path());
  }

  /** Every capability that some endpoint needs. */
  public List<String> capabilities() {
    return routes.stream()
        .flatMap(route -> route.capabilities().stream())
        .flatMap(either -> Stream.of(either.split("\\|", -1)))
        .distinct()
        .toList();
  }
}
