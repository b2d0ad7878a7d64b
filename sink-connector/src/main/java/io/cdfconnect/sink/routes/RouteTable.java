package io.cdfconnect.sink.routes;

import io.cdfconnect.common.validation.Placeholders;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkTask;

/** The routes of one config, and which of them a topic takes. */
final class RouteTable {
  private final List<Route> named;
  private final List<String> listedTopics;

  /** What the connector's own keys lack to name a target. */
  private final List<String> lacking = new ArrayList<>();

  /** It is empty if the connector's own keys name no target, or if no message can reach them. */
  private final List<Route> fallback;

  RouteTable(SinkDefinition sink, RouteKeys keys, AbstractConfig config) {
    Map<String, Object> props = config.originals();
    named = RouteKeys.names(props).stream().map(name -> Route.named(name, keys, config)).toList();
    listedTopics = listedTopics(props);

    Route own = Route.ofConnector(keys, config);
    keys.required().stream().filter(key -> !own.has(key)).forEach(lacking::add);
    List<String> choice = sink.targetChoice();
    if (!choice.isEmpty() && choice.stream().noneMatch(own::has)) {
      lacking.add(String.join(" or ", choice));
    }
    boolean reachable = listedTopics.isEmpty() || !listedTopics.stream().allMatch(this::isMatched);
    fallback = reachable && lacking.isEmpty() ? List.of(own) : List.of();
  }

  /**
   * The topics that messages will have, or none if that is not known. Any transform may rename a
   * topic, and routes match the name that it gives.
   */
  private static List<String> listedTopics(Map<String, Object> props) {
    String topics = Objects.toString(props.get(SinkTask.TOPICS_CONFIG), "");
    if (!RouteKeys.isEmpty(props.get("transforms")) || Placeholders.occurIn(topics)) {
      return List.of();
    }
    return Arrays.stream(topics.split(",")).map(String::strip).filter(t -> !t.isEmpty()).toList();
  }

  /** Every route that a message can take. */
  List<Route> all() {
    return Stream.concat(named.stream(), fallback.stream()).toList();
  }

  /** The routes that a message of this topic takes, in order. There may be none. */
  List<Route> routesOf(String topic) {
    List<Route> matching = named.stream().filter(route -> route.matches(topic)).toList();
    return matching.isEmpty() ? fallback : matching;
  }

  /** The connector's listed topics that take no route. */
  List<String> unroutedTopics() {
    return listedTopics.stream().filter(topic -> routesOf(topic).isEmpty()).toList();
  }

  /** The routes that match none of the connector's listed topics. */
  List<Route> idleRoutes() {
    return listedTopics.isEmpty()
        ? List.of()
        : named.stream().filter(route -> listedTopics.stream().noneMatch(route::matches)).toList();
  }

  /** Says why a topic takes no route, and what to do about it. */
  String explainUnrouted(String topic) {
    String cure = "Add a route whose topics match the whole name";
    return lacking.isEmpty()
        ? "No route matches the topic %s. %s.".formatted(topic, cure)
        : "No route matches the topic %s, and the connector's own keys name no target. %s, or set %s."
            .formatted(topic, cure, String.join(" and ", lacking));
  }

  private boolean isMatched(String topic) {
    return named.stream().anyMatch(route -> route.matches(topic));
  }
}
