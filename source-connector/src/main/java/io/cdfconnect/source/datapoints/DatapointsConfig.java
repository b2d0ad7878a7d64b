package io.cdfconnect.source.datapoints;

import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Type.INT;
import static org.apache.kafka.common.config.ConfigDef.Type.LIST;
import static org.apache.kafka.common.config.ConfigDef.Type.LONG;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.source.feed.SourceKeys;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Declares and reads the config keys that only the datapoints source has. */
record DatapointsConfig(AbstractConfig config) {
  static final String SUBSCRIPTION = "cdf.subscription";
  static final String SERIES = "cdf.time.series";
  static final String INSTANCES = "cdf.time.series.instances";
  static final String PARTITIONS = "cdf.subscription.partitions";
  static final String MEMBER_CHECK = "cdf.member.check.interval.ms";
  static final String FORMAT = "cdf.message.format";
  static final String BACKFILL_FROM = "cdf.backfill.from";
  static final String ON_SERIES_DELETED = "cdf.on.series.deleted";
  static final String ON_UNKNOWN_TYPE = "cdf.on.unknown.series.type";

  private static final int LONGEST_ID = 255;
  private static final int LONGEST_WAIT_SECONDS = 5;

  private enum OnSeriesDeleted {
    IGNORE,
    DELETE
  }

  private enum OnUnknownType {
    FAIL,
    SKIP
  }

  static void define(ConfigDef def) {
    subscription(new KeyGroup(def, "Subscription"));
    datapoints(new KeyGroup(def, "Datapoints"));
  }

  private static void subscription(KeyGroup group) {
    Parsed externalId = new Parsed("", DatapointsConfig::checkExternalId);
    group
        .key(SUBSCRIPTION, STRING, "Subscription")
        .required()
        .check(externalId)
        .define(
            "The external id of the datapoint subscription. If it is missing, it is created from"
                + " `cdf.filter` or the lists of series.");
    group
        .key(SERIES, LIST, "Time series")
        .check(externalId)
        .define("External ids of the series in a subscription that the connector creates.");
    group
        .key(INSTANCES, LIST, "Time series instances")
        .check(new Parsed("space:externalId", InstanceId::parse))
        .define("Instance ids of the series in a subscription that the connector creates.");
    group
        .key(PARTITIONS, INT, "Partitions")
        .byDefault(1)
        .check(ConfigDef.Range.between(1, SubscriptionsApi.MAX_PARTITIONS))
        .define(
            "The partitions of a subscription that the connector creates, and so the most tasks"
                + " that can read it. CDF cannot change it later.");
    group
        .key(MEMBER_CHECK, LONG, "Member check interval (ms)")
        .importance(LOW)
        .byDefault(600_000L)
        .atLeast(1)
        .define("How often to look for members whose series was renamed or deleted.");
  }

  private static void datapoints(KeyGroup group) {
    group
        .choice(FORMAT, "Message format", MessageFormat.POINT)
        .define("A message for each `point`, or a `batch` of up to 5000 points of one series.");
    group
        .key(BACKFILL_FROM, STRING, "Backfill from")
        .check(new Parsed(BackfillFrom.FORMS, BackfillFrom::parse))
        .define(
            "Also reads each member's history from this time, beside the live changes. While it"
                + " is set, one task reads all partitions.");
    group
        .choice(ON_SERIES_DELETED, "On a deleted series", OnSeriesDeleted.IGNORE)
        .define(
            "What to send when a series leaves the subscription because it was deleted: nothing, or a `delete` of all its points. `delete` needs `cdf.backfill.from`.");
    group
        .choice(ON_UNKNOWN_TYPE, "On an unknown series type", OnUnknownType.FAIL)
        .importance(LOW)
        .define("What to do with changes to a series that is neither numeric nor string.");
  }

  String subscription() {
    return config.getString(SUBSCRIPTION);
  }

  Optional<JsonNode> filter() {
    return SourceKeys.filter(config);
  }

  List<SeriesId> members() {
    return Stream.concat(
            list(SERIES).<SeriesId>map(SeriesId.External::new),
            list(INSTANCES).map(id -> new SeriesId.Instance(InstanceId.parse(id))))
        .distinct()
        .toList();
  }

  /** Whether the config says what the subscription should hold. */
  boolean definesSubscription() {
    return filter().isPresent() || !members().isEmpty();
  }

  int partitions() {
    return config.getInt(PARTITIONS);
  }

  long memberCheckMs() {
    return config.getLong(MEMBER_CHECK);
  }

  MessageFormat format() {
    return Choices.get(config, FORMAT, MessageFormat.class);
  }

  Optional<BackfillFrom> backfillFrom() {
    return Optional.ofNullable(config.getString(BACKFILL_FROM)).flatMap(BackfillFrom::parse);
  }

  boolean deletesPointsOfDeletedSeries() {
    return Choices.get(config, ON_SERIES_DELETED, OnSeriesDeleted.class) == OnSeriesDeleted.DELETE;
  }

  boolean skipsUnknownTypes() {
    return Choices.get(config, ON_UNKNOWN_TYPE, OnUnknownType.class) == OnUnknownType.SKIP;
  }

  /** How long a long poll may last, well inside the request timeout. */
  int waitSeconds() {
    return (int)
        Math.min(LONGEST_WAIT_SECONDS, config.getLong(ConnectionKeys.REQUEST_TIMEOUT) / 2000);
  }

  private Stream<String> list(String key) {
    return Objects.requireNonNullElse(config.getList(key), List.<String>of()).stream();
  }

  private static void checkExternalId(String id) {
    if (id.isEmpty() || id.codePointCount(0, id.length()) > LONGEST_ID) {
      throw new IllegalArgumentException("an external id has 1 to " + LONGEST_ID + " characters");
    }
  }
}
