package io.cdfconnect.sink.datapoints.config;

import static io.cdfconnect.sink.mapping.MappingKeys.EXTERNAL_ID;
import static io.cdfconnect.sink.mapping.MappingKeys.SPACE;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.sink.datapoints.details.SeriesKeys;
import io.cdfconnect.sink.datapoints.status.StatusReader;
import io.cdfconnect.sink.datapoints.status.StatusScheme;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The datapoints sink's own keys. */
public record DatapointsConfig(AbstractConfig config) {
  public static final String ID = "cdf.id";
  public static final String TIMESTAMP = "cdf.timestamp";
  public static final String VALUE = "cdf.value";
  public static final String STATUS = "cdf.status";
  public static final String VALUE_FIELDS = "cdf.value.fields";
  public static final String NULL_VALUES = "cdf.null.values";
  public static final String CREATE_MISSING = "cdf.create.missing";
  public static final String VALUE_TYPE = "cdf.value.type";

  public static final String ALL_FIELDS = "*";
  public static final String NO_STATUS = "none";

  /** The type of a series that is created. */
  public enum ValueType {
    AUTO,
    NUMERIC,
    STRING
  }

  public static void define(ConfigDef def) {
    defineAddress(
        def,
        EXTERNAL_ID,
        "External id",
        "The series' external id, such as ${topic}.${item.tag}. Without it, the sink takes the item's instanceId,"
            + " else its externalId, else the message key.");
    defineAddress(
        def,
        SPACE,
        "Space",
        "When set, series are addressed by instance id: this space and the external id.");
    defineAddress(
        def,
        ID,
        "Numeric id",
        "Addresses series by CDF's numeric id instead. Such an id holds in one project only, and"
            + " its series cannot be created.");
    MappingKeys.defineTemplate(
        def,
        TIMESTAMP,
        "Timestamp",
        "The point's time, such as ${item.time}, or ${timestamp} for Kafka's. Without it, the sink takes the"
            + " item's timestamp.");
    MappingKeys.defineTemplate(
        def,
        VALUE,
        "Value",
        "The point's value, such as ${item.reading}. Without it, the sink takes the item's value, else its"
            + " stringValue, or the item itself when it is a scalar.");
    MappingKeys.defineTemplate(
        def,
        STATUS,
        "Status",
        "The point's quality, such as ${item.q}: a symbol, a code, or an object with either."
            + " Without it, the sink takes the item's status. none: the item's status field is ordinary data.");
    MappingKeys.group(def)
        .choice(StatusReader.SCHEME, "Status scheme", StatusScheme.OPCUA)
        .define(
            "What the codes in cdf.status are: OPC UA status codes, OPC DA qualities (192 is Good),"
                + " Ignition's quality codes, or booleans (true is Good).");
    MappingKeys.group(def)
        .key(NULL_VALUES, ConfigDef.Type.LIST, "Values that mean none")
        .define(
            "Texts or numbers that stand for no value, such as unavailable,N/A,-9999, in any letter"
                + " case. Each becomes a Bad point without a value.");
    MappingKeys.group(def)
        .key(VALUE_FIELDS, ConfigDef.Type.LIST, "Value fields")
        .define(
            "For wide rows: the fields that each give a point, with ${field} in cdf.external.id"
                + " naming its series. * takes all but nulls and fields that templates use.");
    MappingKeys.defineReading(def, List.of(InputFormat.values()));
    MappingKeys.defineTimestamps(def);

    KeyGroup series = new KeyGroup(def, "Time series");
    series
        .key(CREATE_MISSING, ConfigDef.Type.BOOLEAN, "Create missing series")
        .byDefault(true)
        .define(
            "Whether a series that does not exist is created: a classic one, or a CogniteTimeSeries"
                + " node for an instance id. If not, its messages are bad messages.");
    series
        .choice(VALUE_TYPE, "Type of created series", ValueType.AUTO)
        .define(
            "auto goes by the item's isString, else by the first value that is not null; text that"
                + " reads as a number is numeric. An existing series' type always rules.");
    SeriesKeys.define(series);
    MappingKeys.defineDataSet(def, "classic series");
  }

  private static void defineAddress(ConfigDef def, String key, String displayName, String help) {
    MappingKeys.group(def)
        .key(key, ConfigDef.Type.STRING, displayName)
        .check(Template.WIDE_ROW_VALIDATOR)
        .define(help);
  }

  public @Nullable Template template(String key) {
    return MappingKeys.template(config, key);
  }

  /** Empty unless rows are wide. */
  public List<String> valueFields() {
    List<String> fields = config.getList(VALUE_FIELDS);
    return fields == null ? List.of() : fields;
  }

  public List<String> nullValues() {
    return Objects.requireNonNullElse(config.getList(NULL_VALUES), List.of());
  }

  /** Reads the statuses that {@code origin} gives. */
  public StatusReader statusReader(Origin origin) {
    return new StatusReader(Choices.get(config, StatusReader.SCHEME, StatusScheme.class), origin);
  }

  public boolean createMissing() {
    return config.getBoolean(CREATE_MISSING);
  }

  /** Whether the config rules out series that are named by instance id. */
  public boolean isClassicOnly() {
    return template(SPACE) == null && template(EXTERNAL_ID) != null;
  }

  public ValueType valueType() {
    return Choices.get(config, VALUE_TYPE, ValueType.class);
  }

  public boolean readsStatus() {
    return !NO_STATUS.equalsIgnoreCase(config.getString(STATUS));
  }

  public @Nullable String dataSet() {
    return MappingKeys.dataSet(config);
  }
}
