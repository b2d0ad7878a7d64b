package io.cdfconnect.sink.routes;

import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.RecordMapper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each message to the mapper of every route that its topic takes. */
final class RoutingMapper implements RecordMapper {
  private static final Logger log = LoggerFactory.getLogger(RoutingMapper.class);

  /** A transform can make a topic name from each message, so the memory for names is bounded. */
  private static final int MAX_TOPICS = 10_000;

  private final RouteTable table;
  private final Map<Route, RecordMapper> mappers = new LinkedHashMap<>();
  private final Map<String, List<Route>> routesByTopic = new HashMap<>();

  RoutingMapper(RouteTable table, Function<Route, RecordMapper> open) {
    this.table = table;
    for (Route route : table.idleRoutes()) {
      log.warn(
          "{} matches none of the connector's topics, so the route has no effect. It must match a"
              + " topic's whole name.",
          RouteKeys.topicsKey(route.name()));
    }
    for (Route route : table.all()) {
      within(route, () -> mappers.put(route, open.apply(route)));
    }
  }

  /** A message that is bad in one route still goes through the others, and is reported once. */
  @Override
  public void map(SinkRecord record, Writes out) {
    List<String> reasons = new ArrayList<>(0);
    for (Route route : routesOf(record)) {
      RecordMapper mapper = Objects.requireNonNull(mappers.get(route));
      try {
        out.setRoute(route);
        within(route, () -> mapper.map(record, out));
      } catch (BadMessageException e) {
        reasons.add(route.explain(e.getMessage()));
      }
    }
    if (!reasons.isEmpty()) {
      throw new BadMessageException(String.join(" ", reasons));
    }
  }

  @Override
  public void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {
    mappers.forEach((route, mapper) -> within(route, () -> mapper.rebalanced(revoked, assigned)));
  }

  @Override
  public void flush() {
    mappers.forEach((route, mapper) -> within(route, mapper::flush));
  }

  private List<Route> routesOf(SinkRecord record) {
    if (routesByTopic.size() == MAX_TOPICS) {
      routesByTopic.clear();
    }
    String topic = Objects.requireNonNullElse(record.topic(), "");
    List<Route> routes = routesByTopic.computeIfAbsent(topic, table::routesOf);
    if (routes.isEmpty()) {
      String renamed =
          topic.equals(record.originalTopic())
              ? ""
              : " Routes match the name that a transform gave it, not "
                  + record.originalTopic()
                  + ".";
      throw new BadMessageException(table.explainUnrouted(topic) + renamed);
    }
    return routes;
  }

  /** Does a route's work, and names the route in its warnings and in what fails the task. */
  private static void within(Route route, Runnable work) {
    try {
      MappingLog.reworded(route::explain, work);
    } catch (ConfigException | FatalException e) {
      throw new ConnectException(route.explain(e.getMessage()), e);
    }
  }
}
