package io.cdfconnect.sink.routes;

import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * The config keys of routes. A route may replace every key that its sink defines, which leaves out
 * those of the connection and the pipeline.
 */
final class RouteKeys {
  static final String ROUTES = "cdf.routes";

  private static final String CDF = "cdf.";
  private static final String PREFIX = ROUTES + ".";
  private static final Pattern NAME = Pattern.compile("[\\w-]+");
  private static final Pattern OF_ROUTE = Pattern.compile("cdf\\.routes\\.([\\w-]+)\\.(.+)");

  private final SinkDefinition sink;
  private final ConfigDef replaceable = new ConfigDef();

  RouteKeys(SinkDefinition sink) {
    this.sink = sink;
    sink.defineKeys(replaceable);
  }

  static void defineList(ConfigDef def) {
    new KeyGroup(def, "Routes")
        .key(ROUTES, ConfigDef.Type.LIST, "Routes")
        .check(RouteKeys::checkNames)
        .define(
            "The names of the routes, in the order in which a message goes through them."
                + " `cdf.routes.<name>.topics` is a regular expression for a route's topics, and"
                + " `cdf.routes.<name>.<key>` replaces `cdf.<key>` for any input, mapping or target"
                + " key. A message that matches no route takes the connector's own keys.");
  }

  /** The key by which this route replaces a key of the connector. */
  static String keyOf(String route, String key) {
    return PREFIX + route + "." + key.substring(CDF.length());
  }

  static String topicsKey(String route) {
    return PREFIX + route + ".topics";
  }

  /**
   * The names of the routes, in order. While the list is not valid, as when it is a config
   * provider's placeholder, the routes' own keys give the names, so that those are still checked.
   */
  static List<String> names(Map<String, ?> props) {
    Object given = ConfigDef.parseType(ROUTES, props.get(ROUTES), ConfigDef.Type.LIST);
    if (!(given instanceof List<?> names)) {
      return List.of();
    }
    try {
      checkNames(ROUTES, names);
      return names.stream().map(Object::toString).toList();
    } catch (ConfigException e) {
      return props.keySet().stream()
          .map(OF_ROUTE::matcher)
          .filter(Matcher::matches)
          .map(key -> key.group(1))
          .distinct()
          .sorted()
          .toList();
    }
  }

  static boolean isEmpty(@Nullable Object value) {
    return value == null || value.toString().isBlank();
  }

  boolean isReplaceable(String key) {
    return replaceable.names().contains(key)
        || sink.keyPrefixes().stream().anyMatch(p -> key.startsWith(p) && !key.equals(p));
  }

  /** The keys that each route must have, of its own or from the connector. */
  List<String> required() {
    return replaceable.configKeys().values().stream()
        .filter(key -> !key.hasDefault())
        .map(key -> key.name)
        .toList();
  }

  /** The connector's keys that this route gives a value or unsets, with what it gives. */
  Map<String, String> replacedBy(String route, Map<String, ?> props) {
    String prefix = keyOf(route, CDF);
    Map<String, String> replaced = new TreeMap<>();
    props.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            replaced.put(CDF + key.substring(prefix.length()), Objects.toString(value, ""));
          }
        });
    replaced.keySet().removeIf(key -> !isReplaceable(key));
    return replaced;
  }

  /** The connector's keys, and those of each route that {@code props} lists. */
  ConfigDef withRoutes(ConfigDef connector, Map<String, String> props) {
    List<String> names = names(props);
    if (names.isEmpty()) {
      return connector;
    }
    ConfigDef def = new ConfigDef();
    List<String> required = required();
    for (ConfigKey key : connector.configKeys().values()) {
      if (required.contains(key.name)) {
        defineOptional(def, key.name, key, key.group);
      } else {
        def.define(key);
      }
    }
    names.forEach(name -> defineRoute(def, name, props));
    return def;
  }

  private void defineRoute(ConfigDef def, String route, Map<String, String> props) {
    String group = "Routes: " + route;
    KeyGroup keys = new KeyGroup(def, group);
    keys.key(topicsKey(route), ConfigDef.Type.STRING, "Topics")
        .required()
        .check(new Parsed("a regular expression", RouteKeys::checkTopics))
        .define("A regular expression for the whole name of the route's topics.");
    for (ConfigKey key : replaceable.configKeys().values()) {
      defineOptional(def, keyOf(route, key.name), key, group);
    }
    for (String key : replacedBy(route, props).keySet()) {
      if (!replaceable.names().contains(key)) {
        keys.key(keyOf(route, key), ConfigDef.Type.STRING, key).define("Replaces " + key + ".");
      }
    }
  }

  /** Defines a key that is checked as {@code like} is. It is text, so that it may be empty. */
  private static void defineOptional(ConfigDef def, String name, ConfigKey like, String group) {
    ConfigDef.Validator validator =
        (unused, value) -> {
          if (!isEmpty(value)) {
            Object parsed = ConfigDef.parseType(name, value, like.type);
            if (like.validator != null) {
              like.validator.ensureValid(name, parsed);
            }
          }
        };
    def.define(
        name,
        ConfigDef.Type.STRING,
        null,
        validator,
        like.importance,
        like.documentation,
        group,
        def.names().size(),
        like.width,
        like.displayName,
        like.recommender);
  }

  /** Explains a key of a route that is not listed, or one that no route may replace. */
  Optional<String> explainUnknown(String key, Map<String, String> props) {
    Matcher parts = OF_ROUTE.matcher(key);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String route = parts.group(1);
    List<String> names = names(props);
    if (!names.contains(route)) {
      String hint =
          Text.nearest(route, names).map(near -> " Did you mean " + near + "?").orElse("");
      return Optional.of(
          "%s belongs to a route %s, which %s does not list.%s"
              .formatted(key, route, ROUTES, hint));
    }
    return Optional.of(CDF + parts.group(2))
        .filter(sink.configDef().names()::contains)
        .map(
            whole ->
                ("%s cannot be set, because all routes share one connection, buffer and request"
                        + " budget. Set %s for the whole connector, or use a second connector.")
                    .formatted(key, whole));
  }

  private static void checkNames(String key, Object value) {
    Set<Object> seen = new HashSet<>();
    for (Object name : (List<?>) value) {
      if (!NAME.matcher(name.toString()).matches()) {
        throw new ConfigException(key, name, "a route's name is letters, digits, - and _");
      }
      if (!seen.add(name)) {
        throw new ConfigException(key, name, "the route is listed twice");
      }
    }
  }

  private static void checkTopics(String expression) {
    try {
      var unused = Pattern.compile(expression);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "expected a regular expression, such as plant\\..*: " + e.getDescription(), e);
    }
    if (expression.replaceAll("\\{[^}]*}|\\[[^]]*]", "").contains(",")) {
      throw new IllegalArgumentException(
          "no topic has a comma in its name; write a|b to match several topics");
    }
  }
}
