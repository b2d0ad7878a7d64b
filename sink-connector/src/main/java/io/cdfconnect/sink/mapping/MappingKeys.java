package io.cdfconnect.sink.mapping;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import java.time.ZoneId;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The config keys that several sinks share. Each sink defines only those that apply to it. */
public final class MappingKeys {
  public static final String ITEMS = "cdf.items";
  public static final String ON_DELETE = "cdf.on.delete";
  public static final String ON_NULL = "cdf.on.null";
  public static final String TIMESTAMP_UNIT = "cdf.timestamp.unit";
  public static final String TIMESTAMP_ZONE = "cdf.timestamp.zone";
  public static final String TIMESTAMP_PATTERN = "cdf.timestamp.pattern";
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

  /** What {@link MessageReader} needs: {@code cdf.items} and {@code cdf.on.delete}. */
  public static void defineReading(ConfigDef def) {
    group(def)
        .key(ITEMS, ConfigDef.Type.STRING, "Array of items")
        .check(new Parsed("one placeholder", MappingKeys::checkItems))
        .define(
            "The array whose elements are the items, such as ${value.readings}. Without it, a"
                + " top-level array gives one item for each element, and any other value is one item.");
    group(def)
        .choice(ON_DELETE, "On delete", OnDelete.IGNORE)
        .define(
            "What a tombstone, a Debezium delete or a range delete does. ignore: it is counted and"
                + " skipped. delete: it deletes in CDF. fail: it is a bad message.");
  }

  /** What {@link Timestamps} needs: the three {@code cdf.timestamp.*} keys. */
  public static void defineTimestamps(ConfigDef def) {
    group(def)
        .choice(TIMESTAMP_UNIT, "Timestamp unit", Timestamps.Unit.AUTO)
        .define(
            "The unit of a time that is a plain number since 1970. auto goes by size: seconds from"
                + " 1e9 to 4102444799, millis from 1e11, micros from 1e14 and nanos from 1e17; any"
                + " other number is a bad message.");
    group(def)
        .key(TIMESTAMP_ZONE, ConfigDef.Type.STRING, "Time zone")
        .byDefault("UTC")
        .check(new Parsed("a zone such as Europe/Oslo, or an offset such as +01:00", ZoneId::of))
        .define("The zone of a time that is text without an offset.");
    group(def)
        .key(TIMESTAMP_PATTERN, ConfigDef.Type.STRING, "Timestamp pattern")
        .check(new Parsed("a java.time pattern", MappingKeys::checkPattern))
        .define(
            "How to read a time that is not ISO 8601, such as dd/MM/yyyy HH:mm:ss. ISO 8601 and"
                + " numbers are still read.");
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

  private static void checkPattern(String pattern) {
    if (!pattern.isEmpty()) {
      TimePattern.compile(pattern);
    }
  }
}
