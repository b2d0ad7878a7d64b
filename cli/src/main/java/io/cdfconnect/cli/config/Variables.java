package io.cdfconnect.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in placeholders as a worker's {@code env} and {@code file} config providers do. */
public final class Variables {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\$\\{(env|file):(?:([^}]*?):)?([^}]*)}");

  private Variables() {}

  /** A placeholder whose variable or entry does not exist stays as it is. */
  public static Map<String, String> fill(Map<String, String> config, Map<String, String> env) {
    Map<String, String> filled = new LinkedHashMap<>(config);
    filled.replaceAll(
        (key, value) ->
            PLACEHOLDER
                .matcher(value)
                .replaceAll(found -> Matcher.quoteReplacement(valueOf(found, env))));
    return filled;
  }

  /** The placeholders that {@link #fill} has left in a value. */
  public static List<String> unset(String value) {
    return PLACEHOLDER.matcher(value).results().map(MatchResult::group).toList();
  }

  /** Puts the name of each unset variable in its place. */
  public static String withNames(String value) {
    return PLACEHOLDER.matcher(value).replaceAll("$3");
  }

  /** A sentence for each of these keys that still holds a placeholder. */
  public static List<String> explainUnset(Map<String, String> config, Predicate<String> keys) {
    return config.entrySet().stream()
        .filter(entry -> keys.test(entry.getKey()))
        .flatMap(
            entry ->
                unset(entry.getValue()).stream()
                    .map(name -> "%s needs %s, which is not set.".formatted(entry.getKey(), name)))
        .toList();
  }

  private static String valueOf(MatchResult found, Map<String, String> env) {
    Map<String, String> values = env;
    if (found.group(1).equals("file")) {
      Path file = Path.of(Objects.requireNonNullElse(found.group(2), ""));
      values =
          Files.isRegularFile(file) && Files.isReadable(file) ? ConfigFiles.read(file) : Map.of();
    }
    return values.getOrDefault(found.group(3), found.group());
  }
}
