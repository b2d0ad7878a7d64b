package io.cdfconnect.sink.routes;

import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** One way to map and write messages: a named route, or the connector's own keys. */
final class Route implements RecordMapper.RouteName {
  /** A key in a message for users. One in quotes is taken for a part of their data. */
  private static final Pattern MENTION = Pattern.compile("(?<![\\w.\"])cdf\\.[\\w.-]*[\\w<]");

  private final String name;
  private final Pattern topics;
  private final RouteKeys keys;
  private final Map<String, String> replaced;
  private final Map<String, Object> props;

  private Route(String name, String topics, RouteKeys keys, Map<String, Object> connector) {
    this.name = name;
    this.topics = Pattern.compile(topics);
    this.keys = keys;
    replaced = keys.replacedBy(name, connector);
    props = new HashMap<>(connector);
    props.putAll(replaced);
    replaced.keySet().stream().filter(key -> !has(key)).forEach(props::remove);
  }

  static Route named(String name, RouteKeys keys, AbstractConfig connector) {
    return new Route(
        name, connector.getString(RouteKeys.topicsKey(name)), keys, connector.originals());
  }

  /** The route that replaces no key. It takes the messages that match no other. */
  static Route ofConnector(RouteKeys keys, AbstractConfig connector) {
    return new Route("", ".*", keys, connector.originals());
  }

  @Override
  public String name() {
    return name;
  }

  boolean isNamed() {
    return !name.isEmpty();
  }

  boolean matches(String topic) {
    return topics.matcher(topic).matches();
  }

  /** Whether this key of the connector has a value in the route. */
  boolean has(String key) {
    return !RouteKeys.isEmpty(props.get(key));
  }

  /** Whether the route takes a value for this key from the connector. */
  boolean inherits(String key) {
    return has(key) && !replaced.containsKey(key);
  }

  /** The config that a connector with this route alone would have. */
  AbstractConfig config(SinkDefinition sink) {
    return new AbstractConfig(sink.configDef(), props, false);
  }

  /** The route's own spelling of a key of the connector. */
  String keyFor(String key) {
    return isNamed() && keys.isReplaceable(key) ? RouteKeys.keyOf(name, key) : key;
  }

  /** Makes a message about the connector one about this route, with the keys that rule here. */
  @Override
  public String explain(@Nullable String message) {
    String text = String.valueOf(message);
    if (!isNamed()) {
      return text;
    }
    return "Route %s: %s"
        .formatted(
            name,
            MENTION
                .matcher(text)
                .replaceAll(key -> inherits(key.group()) ? key.group() : keyFor(key.group())));
  }

  /** The keys in a message that the route inherits and could unset. */
  List<String> inheritedIn(String message) {
    return MENTION
        .matcher(message)
        .results()
        .map(MatchResult::group)
        .filter(key -> inherits(key) && keys.isReplaceable(key))
        .distinct()
        .toList();
  }
}
