package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.MappingKeys.EXTERNAL_ID;
import static io.cdfconnect.sink.mapping.MappingKeys.SPACE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.CompositeKey;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/**
 * Says what an item is about: by {@code cdf.external.id} and {@code cdf.space} where the sink
 * defines them and they are set, else by the item's fields, else by the key.
 */
public final class Identity {
  private static final String EXTERNAL_ID_FIELD = "externalId";
  private static final String SPACE_FIELD = "space";
  private static final Origin EXTERNAL_ID_ORIGIN = new Origin(EXTERNAL_ID_FIELD, EXTERNAL_ID);
  private static final Origin KEY_ORIGIN = new Origin("${key}", EXTERNAL_ID);
  private static final Origin SPACE_ORIGIN = new Origin(SPACE_FIELD, SPACE);

  private final @Nullable Template externalId;
  private final @Nullable Template space;
  private final int maxLength;
  private @Nullable String lastGoodSpace;

  /** {@code maxLength} is the longest external id that the sink takes. */
  public Identity(AbstractConfig config, int maxLength) {
    this.externalId = MappingKeys.idTemplate(config, EXTERNAL_ID);
    this.space = MappingKeys.template(config, SPACE);
    this.maxLength = maxLength;
  }

  /** The item's field, else the key's, else {@link Fields#ABSENT} or null. */
  public static JsonNode ofItemOrKey(Item item, String name) {
    JsonNode value = item.get(name);
    return Fields.isGiven(value) ? value : Fields.get(item.key(), name);
  }

  /**
   * The template, else the item's {@code externalId}, else the key's, else the key itself. One key
   * cannot name several elements, so they never get it.
   */
  public String externalId(Item item) {
    if (externalId != null) {
      return externalId.id(item, maxLength);
    }
    JsonNode own = item.get(EXTERNAL_ID_FIELD);
    return Fields.isGiven(own) || item.isElement() ? ownExternalId(own) : externalIdOfKey(item);
  }

  /**
   * For sinks where each message is a new thing: the template, else the item's {@code externalId},
   * else its coordinates. A delete is named as by {@link #externalId}.
   */
  public String externalIdOrCoordinates(Item item) {
    if (externalId != null || item.isDelete()) {
      return externalId(item);
    }
    JsonNode own = item.get(EXTERNAL_ID_FIELD);
    return ownExternalId(Fields.isGiven(own) ? own : TextNode.valueOf(item.coordinates()));
  }

  /** Checks the value of an item's {@code externalId} field. */
  public String ownExternalId(JsonNode value) {
    return Convert.id(value, EXTERNAL_ID_ORIGIN, maxLength);
  }

  /** The key's {@code externalId}, else the key itself: see {@link CompositeKey}. */
  public String externalIdOfKey(Item item) {
    JsonNode key = item.key();
    if (key.isNull() && !item.isDelete() && !item.data().isObject()) {
      throw new BadMessageException(
          "The item is %s; expected a JSON object with an externalId, or a message key. Correct the message or value.converter, or set %s."
              .formatted(Excerpt.of(item.data()), EXTERNAL_ID));
    }
    if (key.isNull()) {
      throw EXTERNAL_ID_ORIGIN.refuse(
          Fields.ABSENT,
          "it in the item, or a message key",
          "Set " + EXTERNAL_ID + " to say where the id is, such as ${item.tag}");
    }
    JsonNode field = Fields.get(key, EXTERNAL_ID_FIELD);
    return Convert.id(
        Fields.isGiven(field) ? field : CompositeKey.joined(item, KEY_ORIGIN),
        KEY_ORIGIN,
        maxLength);
  }

  /** The template, else the item's {@code space}, else the key's. */
  public String space(Item item) {
    return space == null
        ? checkedSpace(ofItemOrKey(item, SPACE_FIELD), SPACE_ORIGIN)
        : checkedSpace(space.find(item), space.origin());
  }

  /** A space id that CDF's rules allow, from any value. */
  public String checkedSpace(JsonNode value, Origin origin) {
    // Most items share a space, and so skip the regular expression.
    String text = value.textValue();
    if (text == null || !(text.equals(lastGoodSpace) || Identifiers.isSpace(text))) {
      throw origin.refuse(value, Identifiers.SPACE_RULE);
    }
    lastGoodSpace = text;
    return text;
  }

  /** Whether this field of the item gives, or repeats from the key, part of its identity. */
  public boolean uses(Item item, String field) {
    return uses(externalId, EXTERNAL_ID_FIELD, item, field)
        || uses(space, SPACE_FIELD, item, field)
        || (externalId == null && isFieldOfNamingKey(item, field));
  }

  private static boolean uses(
      @Nullable Template template, String byDefault, Item item, String field) {
    return template == null
        ? Fields.selects(item.data(), byDefault, field)
        : template.uses(item, field) || template.usesOfKey(item, field);
  }

  /** A database row repeats the columns of its key. */
  private static boolean isFieldOfNamingKey(Item item, String field) {
    return !item.isElement()
        && !Fields.isGiven(item.get(EXTERNAL_ID_FIELD))
        && (item.key().size() == 1 || !Fields.isGiven(Fields.get(item.key(), EXTERNAL_ID_FIELD)))
        && item.key().has(field);
  }
}
