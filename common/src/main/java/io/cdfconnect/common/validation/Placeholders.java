package io.cdfconnect.common.validation;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;

/** Finds config providers' placeholders. Connect leaves one as it is when it cannot fill it in. */
public final class Placeholders {
  /**
   * It begins with a provider's name and a colon. A template's own placeholder has a colon only in
   * a path such as <code>${header.ce:id}</code>, and <code>$${</code> is a template's plain text.
   */
  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?<!\\$)\\$\\{(?!(?:item|value|key|header)\\.)[\\w.-]+:[^}]*}");

  private Placeholders() {}

  /** Whether the text holds a placeholder. */
  public static boolean occurIn(String text) {
    return PLACEHOLDER.matcher(text).find();
  }

  /** A secret or a jq program may hold any text, so there only a whole value counts. */
  static List<String> in(String key, String value, ConfigDef def) {
    ConfigDef.ConfigKey declared = def.configKeys().get(key);
    boolean anyText =
        key.endsWith(".jq") || (declared != null && declared.type == ConfigDef.Type.PASSWORD);
    if (anyText && !PLACEHOLDER.matcher(value).replaceAll("").isBlank()) {
      return List.of();
    }
    return PLACEHOLDER.matcher(value).results().map(MatchResult::group).distinct().toList();
  }

  static String explain(String key, List<String> placeholders) {
    return ("%s still holds %s, which no config provider has filled in. Check that the worker's"
            + " config.providers lists that provider, and that the variable or entry exists on"
            + " every worker.")
        .formatted(key, String.join(" and ", placeholders));
  }
}
