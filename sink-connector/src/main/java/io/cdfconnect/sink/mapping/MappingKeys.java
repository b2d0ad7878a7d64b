package io.cdfconnect.sink.mapping;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.mapping.time.TimeKeys;
import io.cdfconnect.sink.mapping.time.Timestamps;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The config keys that several sinks share. Each sink defines only those that apply to it. */
public final class MappingKeys {
  private static final MappingLog LOG = new MappingLog(MappingKeys.class);

  public static final String ITEMS = "cdf.items";
  public static final String ON_DELETE = "cdf.on.delete";
  public static final String ON_NULL = "cdf.on.null";
  public static final String DATA_SET = "cdf.data.set";
  public static final String EXTERNAL_ID = "cdf.external.id";
  public static final String SPACE = "cdf.space";

  /** What becomes of a message that asks for a delete. */
  public enum OnDelete {
    IGNORE,
    DELETE,
    FAIL
  }

  /** What a null field does in a patch. */
  public enum OnNull {
    CLEAR,
    SKIP
  }

  private MappingKeys() {}

  /** The group for these keys and a sink's own mapping keys. */
  public static KeyGroup group(ConfigDef def) {
    return new KeyGroup(def, "Mapping");
  }

  /** Defines a key that holds a template and has no default; {@link #template} reads it. */
  public static void defineTemplate(ConfigDef def, String key, String displayName, String help) {
    group(def).key(key, ConfigDef.Type.STRING, displayName).check(Template.VALIDATOR).define(help);
  }

  /** Defines the keys that {@link MessageReader} needs, for a sink that takes JSON and CSV. */
  public static void defineReading(ConfigDef def) {
    defineReading(def, InputFormat.GENERAL);
  }

  /** Defines the keys that {@link MessageReader} needs, for a sink that takes these formats. */
  public static void defineReading(ConfigDef def, List<InputFormat> formats) {
    InputKeys.define(def, formats);
    group(def)
        .key(ITEMS, ConfigDef.Type.STRING, "Array of items")
        .check(new Parsed("one placeholder", MappingKeys::checkItems))
        .define(
            "The array whose elements are the items, such as ${value.readings}, or an object"
                + " that is the one item. Without it, a"
                + " top-level array gives one item for each element, and any other value is one item.");
    group(def)
        .choice(ON_DELETE, "On delete", OnDelete.IGNORE)
        .define(
            "What a tombstone, a Debezium delete, a range delete or jq's $delete does."
                + " ignore: it is counted and"
                + " skipped. delete: it deletes in CDF. fail: it is a bad message.");
  }

  /** Defines the keys that {@link Timestamps} needs. */
  public static void defineTimestamps(ConfigDef def) {
    TimeKeys.define(group(def));
  }

  public static void defineOnNull(ConfigDef def) {
    group(def)
        .choice(ON_NULL, "On null", OnNull.CLEAR)
        .define(
            "What a null field does in a patch. clear: it clears the stored value. skip: it leaves"
                + " it, for schemas such as Avro's that cannot say that a field is absent.");
  }

  /** {@code created} names what gets the data set, such as "events". */
  public static void defineDataSet(ConfigDef def, String created) {
    group(def)
        .key(DATA_SET, ConfigDef.Type.STRING, "Data set")
        .define("The external id of the data set for the " + created + " that the sink creates.");
  }

  /** The compiled template of a key, or null when it is unset or this sink has no such key. */
  public static @Nullable Template template(AbstractConfig config, String key) {
    return config.values().containsKey(key) ? Template.optional(key, config.getString(key)) : null;
  }

  /**
   * As {@link #template}, for the key that tells one thing in CDF from another. It warns if the
   * template has no placeholder, because every message would then overwrite the one before.
   */
  public static @Nullable Template idTemplate(AbstractConfig config, String key) {
    Template template = template(config, key);
    if (template != null && template.isConstant()) {
      LOG.warn(
          "{} has no placeholder, so every message is written to {} and can overwrite the one"
              + " before. To take it from a field, write ${item.{}}.",
          key,
          Text.quote(template.constant()),
          template.constant().replaceAll("^\\W*(item\\.)?|\\W+$", ""));
    }
    return template;
  }

  /** The space that {@code cdf.space} names for all items, if it has no placeholder. */
  public static Optional<String> constantSpace(AbstractConfig config) {
    return Optional.ofNullable(template(config, SPACE))
        .filter(Template::isConstant)
        .map(Template::constant);
  }

  public static OnDelete onDelete(AbstractConfig config) {
    return Choices.get(config, ON_DELETE, OnDelete.class);
  }

  public static OnNull onNull(AbstractConfig config) {
    return Choices.get(config, ON_NULL, OnNull.class);
  }

  /** The data set's external id, or null. */
  public static @Nullable String dataSet(AbstractConfig config) {
    String externalId = config.getString(DATA_SET);
    return externalId == null || externalId.isEmpty() ? null : externalId;
  }

  private static void checkItems(String text) {
    Template.VALIDATOR.ensureValid(ITEMS, text);
    Template template = Template.optional(ITEMS, text);
    if (template != null && !template.isLonePlaceholder()) {
      throw new IllegalArgumentException("expected one placeholder, such as ${value.readings}");
    }
  }
}
