package io.cdfconnect.cli.terminal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;

/** Remembers the secrets of the files that were read, and takes them out of what is printed. */
public final class Secrets {
  private static final String HIDDEN = "[hidden]";

  /** Hiding anything shorter would garble the output, and show what the secret is by doing so. */
  private static final int SHORTEST = 4;

  private static final Pattern SECRET_KEY =
      Pattern.compile(
          "(?i).*(password|secret|jaas\\.config|user\\.info|api\\.?key|(private|keystore)\\.key|token)");

  /** Kafka's complaints about a JAAS entry quote single words of it. */
  private static final Pattern JAAS_SECRET =
      Pattern.compile("(?i)(?:password|secret)\\s*=?\\s*(?:\"([^\"]*)|'([^']*)|([^;]*))");

  /** The longest comes first, so that a secret which holds another is hidden whole. */
  private final Set<String> values =
      new ConcurrentSkipListSet<>(
          Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));

  /** Remembers the values of the keys that are declared as passwords or are named like one. */
  public void addFrom(Map<String, String> config, ConfigDef declared) {
    config.forEach(
        (key, value) -> {
          ConfigDef.ConfigKey known = declared.configKeys().get(key);
          if (known == null
              ? SECRET_KEY.matcher(key).matches()
              : known.type == ConfigDef.Type.PASSWORD) {
            add(value);
          }
          if (key.endsWith("jaas.config")) {
            JAAS_SECRET.matcher(value).results().forEach(this::addWords);
          }
        });
  }

  private void addWords(MatchResult secret) {
    for (int group = 1; group <= secret.groupCount(); group++) {
      if (secret.group(group) != null) {
        add(secret.group(group));
        Pattern.compile("[^\\w-]+").splitAsStream(secret.group(group)).forEach(this::add);
      }
    }
  }

  private void add(String secret) {
    String text = secret.strip();
    // A placeholder that nothing has filled in is no secret, and the user needs to see its name.
    if (text.length() >= SHORTEST && !text.matches("\\$\\{[^}]*}")) {
      values.add(text);
      values.add(new String(JsonStringEncoder.getInstance().quoteAsString(text)));
    }
  }

  public String hide(String text) {
    String result = text;
    for (String secret : values) {
      result = result.replace(secret, HIDDEN);
    }
    return result;
  }

  /** Works on the tree, so that the result is still JSON whatever a secret looks like. */
  JsonNode hide(JsonNode json) {
    if (json.isObject()) {
      ObjectNode copy = Json.object();
      json.forEachEntry((name, value) -> copy.set(name, hide(value)));
      return copy;
    }
    if (json.isArray()) {
      return Json.array().addAll(json.valueStream().map(this::hide).toList());
    }
    return json.isTextual() ? TextNode.valueOf(hide(json.textValue())) : json;
  }
}
