package io.cdfconnect.sink.mapping;

import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Text with {@code ${...}} placeholders, compiled once and filled in for each item. */
public final class Template {
  /** Checks the syntax of a config key that holds a template, or nothing. */
  public static final ConfigDef.Validator VALIDATOR = validator(false);

  /** As {@link #VALIDATOR}, for a key of a sink that reads wide rows and so has ${field}. */
  public static final ConfigDef.Validator WIDE_ROW_VALIDATOR = validator(true);

  private final Origin origin;
  private final List<Object> parts;
  private final List<Placeholder> placeholders;
  private final @Nullable Placeholder lone;

  private Template(String key, String text, List<Object> parts) {

    this.parts = parts;
    this.placeholders =
        parts.stream().filter(Placeholder.class::isInstance).map(Placeholder.class::cast).toList();
    this.origin =
        new Origin(
            text, key, placeholders.stream().allMatch(p -> p.root() == Placeholder.Root.TOPIC));
    this.lone = parts.size() == 1 && parts.get(0) instanceof Placeholder only ? only : null;
  }

  /**
   * Compiles the value of a config key.
   *
   * @throws ConfigException when the syntax is wrong
   */
  public static Template compile(String key, String text) {
    try {
      return new Template(key, text, TemplateParser.parse(text));
    } catch (IllegalArgumentException e) {
      throw new ConfigException(key, text, e.getMessage());
    }
  }

  /** As {@link #compile}, but null for a key that is unset or empty. */
  public static @Nullable Template optional(String key, @Nullable String text) {
    return text == null || text.isEmpty() ? null : compile(key, text);
  }

  /** Names this template and its key in errors. */
  public Origin origin() {
    return origin;
  }

  /**
   * The value for an item. A lone placeholder keeps its type; anything longer is text. The result
   * is {@link Fields#ABSENT} or null when a placeholder is, and Debezium's placeholder likewise.
   */
  public @Nullable Object find(Item item) {
    if (lone != null) {
      return lone.find(item);
    }
    if (placeholders.isEmpty()) {
      return parts.get(0);
    }
    StringBuilder text = new StringBuilder(48);
    for (Object part : parts) {
      Object value = part instanceof Placeholder placeholder ? placeholder.find(item) : part;
      if (!Fields.isGiven(value) || Debezium.isUnavailable(value)) {
        return value;
      }
      text.append(Convert.text(Convert.soleField(value), origin));
    }
    return text.toString();
  }

  /** The value as an identifier: see {@link Convert#id}. */
  public String id(Item item, int maxLength) {
    return Convert.id(find(item), origin, maxLength);
  }

  /** Whether the template reads this top-level field of the item. */
  public boolean uses(Item item, String field) {
    for (Placeholder placeholder : placeholders) {
      if (placeholder.uses(item, field)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it takes anything from the message's value, for this item. */
  public boolean readsValue(Item item) {
    return placeholders.stream().anyMatch(p -> p.isInValue() && Fields.isGiven(p.find(item)));
  }

  /** Whether it has no placeholder, so that {@link #constant} is its value for every item. */
  public boolean isConstant() {
    return placeholders.isEmpty();
  }

  public String constant() {
    return (String) parts.get(0);
  }

  /** Whether it holds {@code ${field}}. */
  public boolean usesWideRowField() {
    return placeholders.stream().anyMatch(p -> p.root() == Placeholder.Root.FIELD);
  }

  /** Whether the template reads a field of this name from the key. */
  boolean usesOfKey(Item item, String field) {
    return placeholders.stream().anyMatch(placeholder -> placeholder.usesOfKey(item, field));
  }

  boolean isLonePlaceholder() {
    return lone != null;
  }

  private static ConfigDef.Validator validator(boolean wideRows) {
    return ConfigDef.LambdaValidator.with(
        (key, value) -> {
          Template template = optional(key, (String) value);
          if (template != null && !wideRows && template.usesWideRowField()) {
            throw new ConfigException(key, value, "${field} has no value in this key");
          }
        },
        () -> "a template");
  }
}
