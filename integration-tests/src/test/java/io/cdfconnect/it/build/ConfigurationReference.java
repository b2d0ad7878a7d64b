package io.cdfconnect.it.build;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Connector;

/** Writes docs/configuration.md. A key that several connectors describe alike appears once. */
final class ConfigurationReference {
  private static final String INTRODUCTION =
      """
      # Configuration

      <!-- Generated from the connectors' ConfigDefs by: %s -->

      Every key of every connector. A connector takes the keys in its own section, those that the
      section lists as shared, and those for every connector and for every sink or source. Any other
      key that begins with `cdf.` is an error. Connect's own keys, such as `topics`, `tasks.max`, the
      converters and `errors.*`, work as usual.
      """;

  private static final Pattern CODE =
      Pattern.compile("`[^`]*`|(\\.?\\$\\{[^}]*})+|[\\w.]*<\\w+>|\\*");

  /** A key apart from its default, which may differ from one connector to the next. */
  private record Key(String name, String type, String meaning) {}

  /** For each key, its default in each connector that has it. */
  private final Map<Key, Map<String, String>> keys = new LinkedHashMap<>();

  private final List<Key> unlisted = new ArrayList<>();
  private final StringBuilder page = new StringBuilder();

  private ConfigurationReference() throws ReflectiveOperationException {
    for (String connector : Connectors.ALL) {
      ConfigDef def =
          Class.forName(connector)
              .asSubclass(Connector.class)
              .getConstructor()
              .newInstance()
              .config();
      for (ConfigDef.ConfigKey key : def.configKeys().values()) {
        keys.computeIfAbsent(describe(key), k -> new LinkedHashMap<>())
            .put(connector, defaultOf(key));
      }
    }
    unlisted.addAll(keys.keySet());
  }

  static String render(String command) throws ReflectiveOperationException {
    return new ConfigurationReference().page(command);
  }

  private String page(String command) {
    page.append(INTRODUCTION.formatted(command));
    heading("Every connector");
    table(take(users -> users.containsAll(Connectors.ALL)), false);
    family("sink", Connectors.SINKS);
    family("source", Connectors.SOURCES);
    if (!unlisted.isEmpty()) {
      heading("Some sinks and sources");
      table(take(users -> true), true);
    }
    return page.toString();
  }

  private void family(String kind, List<String> members) {
    heading("Every " + kind);
    table(take(users -> users.equals(Set.copyOf(members))), false);
    heading("Several " + kind + "s");
    table(take(users -> users.size() > 1 && members.containsAll(users)), true);
    for (String connector : members) {
      heading(title(connector));
      page.append("\n`connector.class`: `").append(connector).append("`\n");
      String shared =
          keys.entrySet().stream()
              .filter(key -> key.getValue().containsKey(connector) && key.getValue().size() > 1)
              .filter(key -> !key.getValue().keySet().containsAll(members))
              .map(key -> "`" + key.getKey().name() + "`")
              .collect(joining(", "));
      if (!shared.isEmpty()) {
        page.append("\nShared with [other %ss](#several-%ss): %s.\n".formatted(kind, kind, shared));
      }
      table(take(users -> users.equals(Set.of(connector))), false);
    }
  }

  private List<Key> take(Predicate<Set<String>> users) {
    List<Key> taken = unlisted.stream().filter(key -> users.test(keys.get(key).keySet())).toList();
    unlisted.removeAll(taken);
    return taken;
  }

  private void heading(String text) {
    page.append("\n## ").append(text).append('\n');
  }

  private void table(List<Key> rows, boolean namingUsers) {
    if (rows.isEmpty()) {
      return;
    }
    page.append(namingUsers ? "\n| Key | For |" : "\n| Key |")
        .append(" Type | Default | Meaning |\n");
    page.append(namingUsers ? "|-|-|-|-|-|\n" : "|-|-|-|-|\n");
    for (Key key : rows) {
      List<String> cells =
          new ArrayList<>(
              List.of("`" + key.name() + "`", key.type(), defaults(key), key.meaning()));
      if (namingUsers) {
        cells.add(1, titles(keys.get(key).keySet()));
      }
      page.append(
          cells.stream()
              .map(cell -> cell.replace("|", "\\|"))
              .collect(joining(" | ", "| ", " |\n")));
    }
  }

  private String defaults(Key key) {
    Map<String, List<String>> users =
        keys.get(key).entrySet().stream()
            .collect(
                groupingBy(
                    Map.Entry::getValue, LinkedHashMap::new, mapping(Map.Entry::getKey, toList())));
    return users.entrySet().stream()
        .map(e -> users.size() == 1 ? e.getKey() : e.getKey() + " (" + titles(e.getValue()) + ")")
        .collect(joining("<br>"));
  }

  private static Key describe(ConfigDef.ConfigKey key) {
    String allowed = key.validator == null ? "" : key.validator.toString();
    allowed =
        allowed
            .replaceFirst("^\\[(-?\\d+),\\.\\.\\.]$", "$1 or more")
            .replaceFirst("^\\[(-?\\d+),\\.\\.\\.,(\\d+)]$", "$1 to $2");
    return new Key(
        key.name,
        key.type.name().toLowerCase(Locale.ROOT) + (allowed.isEmpty() ? "" : ": " + allowed),
        markdown(key.documentation));
  }

  /** Outside code spans, Markdown would take templates for formulas and "<name>" for a tag. */
  private static String markdown(String help) {
    return CODE.matcher(help.strip().replaceAll("\\s+", " "))
        .replaceAll(code -> code.group().startsWith("`") ? "$0" : "`$0`");
  }

  private static String defaultOf(ConfigDef.ConfigKey key) {
    if (!key.hasDefault()) {
      return "required";
    }
    String value = ConfigDef.convertToString(key.defaultValue, key.type);
    return value == null || value.isEmpty() ? "none" : "`" + value + "`";
  }

  private static String titles(Collection<String> connectors) {
    return connectors.stream().map(ConfigurationReference::title).collect(joining(", "));
  }

  /** "Datapoints sink" for CdfDatapointsSinkConnector. */
  private static String title(String connector) {
    return connector
        .replaceFirst(".*\\.(sink|source)\\.Cdf(\\w+)(Sink|Source)Connector", "$2 $1")
        .replace("Raw", "RAW");
  }
}
