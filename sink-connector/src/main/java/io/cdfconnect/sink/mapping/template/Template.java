package io.cdfconnect.sink.mapping.template;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.mapping.input.CompositeKey;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * Text with {@code ${...}} placeholders, compiled once and filled in for each item. It is for one
 * thread.
 */
public final class Template {
  private static final MappingLog LOG = new MappingLog(Template.class);

  /** A template that finds nothing in this many items probably has a slip in it. */
  private static final int ITEMS_BEFORE_WARNING = 1000;

  /** Checks the syntax of a config key that holds a template, or nothing. */
  public static final ConfigDef.Validator VALIDATOR = validator(false);

  /** As {@link #VALIDATOR}, for a key of a sink that reads wide rows and so has ${field}. */
  public static final ConfigDef.Validator WIDE_ROW_VALIDATOR = validator(true);

  private final Origin origin;
  private final List<Object> parts;
  private final List<Placeholder> placeholders;
  private final @Nullable Placeholder lone;

  /** How many items it has missed so far, or -1 once it has found a value or has warned. */
  private int misses;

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
  public JsonNode find(Item item) {
    JsonNode value = peek(item);
    if (misses >= 0 && !item.isDelete()) {
      misses = value.isMissingNode() ? misses + 1 : -1;
    }
    if (misses == ITEMS_BEFORE_WARNING) {
      misses = -1;
      LOG.warn(
          "{}={} has matched none of the first {} items, and so has had no effect. Check its"
              + " spelling against the latest item, which is {}.",
          origin.key(),
          origin.field(),
          ITEMS_BEFORE_WARNING,
          Excerpt.of(item.data()));
    }
    return value;
  }

  /** As {@link #find}, for a further look at an item, which does not count as another miss. */
  public JsonNode peek(Item item) {
    if (lone != null) {
      return lone.find(item);
    }
    StringBuilder text = new StringBuilder(48);
    for (Object part : parts) {
      if (part instanceof Placeholder placeholder) {
        JsonNode value =
            placeholder.isWholeKey() ? CompositeKey.joined(item, origin) : placeholder.find(item);
        if (!Fields.isGiven(value) || UnavailableValue.is(value)) {
          return value;
        }
        text.append(Convert.text(Fields.soleField(value), origin));
      } else {
        text.append((String) part);
      }
    }
    return TextNode.valueOf(text.toString());
  }

  /** The object or array that holds a lone placeholder's value. It may be absent. */
  public JsonNode parent(Item item) {
    return lone == null ? Fields.ABSENT : lone.parent(item);
  }

  /** The value as an identifier: see {@link Convert#id} and {@link CompositeKey}. */
  public String id(Item item, int maxLength) {
    boolean isKey = lone != null && lone.isWholeKey();
    return Convert.id(isKey ? CompositeKey.joined(item, origin) : find(item), origin, maxLength);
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
  public boolean usesOfKey(Item item, String field) {
    return placeholders.stream().anyMatch(placeholder -> placeholder.usesOfKey(item, field));
  }

  public boolean isLonePlaceholder() {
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
