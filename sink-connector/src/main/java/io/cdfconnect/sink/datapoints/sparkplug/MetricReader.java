package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.EpochMillisNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.input.Parts;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the items of the metrics of one edge node or device, for one message. */
final class MetricReader {
  private final MqttTopic topic;
  private final @Nullable Birth birth;
  private final @Nullable MetricTable table;
  private final Skips skips;
  private final Parts out;
  private final TextNode group;
  private final TextNode node;
  private final JsonNode device;

  /** The birth is the one in force, if any, and the table holds its metrics unless it is bad. */
  MetricReader(
      MqttTopic topic, @Nullable Birth birth, @Nullable MetricTable table, Skips skips, Parts out) {
    this.topic = topic;
    this.birth = birth;
    this.table = table;
    this.skips = skips;
    this.out = out;
    group = TextNode.valueOf(topic.group());
    node = TextNode.valueOf(topic.node());
    device = topic.device() == null ? NullNode.getInstance() : TextNode.valueOf(topic.device());
  }

  /** Hands over the values of a birth or a data message. */
  void read(Wire.Payload payload) {
    read(payload.getMetricsList(), "", payload.getTimestamp(), MetricProperties.GOOD);
  }

  /** Hands over a Bad point without a value for each metric that has a series. */
  void markDead(long time) {
    if (table == null) {
      return;
    }
    for (MetricTable.Entry entry : table.entries()) {
      MetricDefinition definition = entry.definition();
      if (!entry.skipped()
          && !definition.isTransient()
          && Datatypes.isScalar(definition.datatype())) {
        out.add(item(entry, time, NullNode.getInstance(), MetricProperties.BAD));
      }
    }
  }

  /** A template's members take the instance's time if they have none, and its worse quality. */
  private void read(
      List<Wire.Metric> metrics, String parent, long outerTime, TextNode outerStatus) {
    for (Wire.Metric metric : metrics) {
      MetricTable.Entry entry;
      ObjectNode item;
      long time = metric.getTimestamp() == 0 ? outerTime : metric.getTimestamp();
      TextNode status = MetricProperties.worse(outerStatus, MetricProperties.status(metric));
      try {
        entry = metric.getTemplate().getIsDefinition() ? null : resolve(metric, parent);
        if (entry == null || isSkipped(entry, metric)) {
          skips.count();
          continue;
        }
        item = metric.hasTemplate() ? null : item(entry, metric, time, status);
      } catch (BadMessageException e) {
        out.addBad(e);
        continue;
      }
      if (item != null) {
        out.add(item);
      } else if (metric.hasTemplate()) {
        read(metric.getTemplate().getMetricsList(), entry.definition().name(), time, status);
      } else {
        skips.count();
      }
    }
  }

  private static boolean isSkipped(MetricTable.Entry entry, Wire.Metric metric) {
    return entry.skipped()
        || (metric.hasIsTransient() ? metric.getIsTransient() : entry.definition().isTransient());
  }

  private MetricTable.Entry resolve(Wire.Metric metric, String parent) {
    if (!metric.getName().isEmpty()) {
      return named(metric, parent);
    }
    if (!metric.hasAlias() || topic.kind() == MqttTopic.Kind.BIRTH) {
      throw new BadMessageException(
          "A metric of %s has no name. Correct the edge node.".formatted(topic.path()));
    }
    MetricTable.Entry entry = table == null ? null : table.aliased(parent, metric.getAlias());
    if (entry == null) {
      boolean shared = table != null && table.hasAlias(parent, metric.getAlias());
      throw unknown(
          "Alias " + Long.toUnsignedString(metric.getAlias()),
          shared ? "gives it to several metrics. Correct the edge node." : null);
    }
    int datatype = entry.definition().datatype();
    if (metric.getDatatype() != Datatypes.NONE && metric.getDatatype() != datatype) {
      throw new BadMessageException(
          "Alias %s of %s comes as %s, but its birth makes it the %s metric %s. A newer birth probably did not reach this partition. Have the edge node send its births again."
              .formatted(
                  Long.toUnsignedString(metric.getAlias()),
                  topic.path(),
                  Datatypes.name(metric.getDatatype()),
                  Datatypes.name(datatype),
                  Excerpt.of(entry.name())));
    }
    return entry;
  }

  /** A metric that gives its own name and datatype needs no birth. */
  private MetricTable.Entry named(Wire.Metric metric, String parent) {
    String name = MetricDefinition.fullName(metric, parent);
    MetricTable.Entry entry = table == null ? null : table.named(name);
    boolean typed = metric.getDatatype() != Datatypes.NONE || metric.hasTemplate();
    if (entry != null && (!typed || metric.getDatatype() == entry.definition().datatype())) {
      return entry;
    }
    MetricTable.Entry own =
        new MetricTable.Entry(topic, MetricDefinition.of(metric, parent, false));
    if (!typed && !own.skipped()) {
      throw unknown("The datatype of metric " + Excerpt.of(name), null);
    }
    return own;
  }

  private BadMessageException unknown(String what, @Nullable String faultOfBirth) {
    String cause;
    if (birth == null) {
      cause =
          "no %s is in force for it in this partition. Either the edge node's messages are spread over partitions, or retention removed the birth before this connector read it. Keep each edge node's messages in one partition, and have it send its births again."
              .formatted(topic.birthType());
    } else {
      String fault =
          birth.isBad()
              ? "was a bad message. Correct that, and have the edge node send its births again."
              : table == null
                  ? "has been removed from RAW. Have the edge node send its births again."
                  : "does not define it. A newer birth was probably lost, or went to another partition. Keep each edge node's messages in one partition, and have it send its births again.";
      cause =
          "its %s at offset %d %s"
              .formatted(
                  topic.birthType(), birth.offset(), faultOfBirth == null ? fault : faultOfBirth);
    }
    return new BadMessageException(what + " of " + topic.path() + " is unknown, because " + cause);
  }

  /** Returns null for a metric that gives a series nothing. */
  private @Nullable ObjectNode item(
      MetricTable.Entry entry, Wire.Metric metric, long time, TextNode status) {
    int datatype = entry.definition().datatype();
    if (datatype == Datatypes.NONE) {
      throw refuse(entry, "has no datatype in its birth");
    }
    if (!Datatypes.isScalar(datatype)) {
      skips.warnOfType(datatype, entry.externalId().textValue());
      return null;
    }
    if (time < 0) {
      throw refuse(entry, "has the timestamp " + Long.toUnsignedString(time));
    }
    boolean empty = metric.getValueCase() == Wire.Metric.ValueCase.VALUE_NOT_SET;
    if (metric.getIsNull() || (empty && !status.equals(MetricProperties.GOOD))) {
      return item(entry, time, NullNode.getInstance(), MetricProperties.BAD);
    }
    if (empty) {
      return null;
    }
    JsonNode value = Datatypes.read(datatype, metric);
    if (value == null) {
      throw refuse(
          entry, "has a value that its datatype, " + Datatypes.name(datatype) + ", cannot hold");
    }
    boolean finite = !value.isDouble() || Double.isFinite(value.doubleValue());
    return item(entry, time, value, finite ? status : MetricProperties.BAD);
  }

  /** A time of 0 stands for none. */
  private ObjectNode item(MetricTable.Entry entry, long time, JsonNode value, TextNode status) {
    ObjectNode item = Json.object();
    item.set("externalId", entry.externalId());
    item.set("group", group);
    item.set("node", node);
    item.set("device", device);
    item.set("metric", entry.name());
    item.set("timestamp", time == 0 ? NullNode.getInstance() : new EpochMillisNode(time));
    item.set("value", value);
    item.set("status", status);
    item.put("unit", entry.definition().unit());
    return item.put("isString", Datatypes.isText(entry.definition().datatype()));
  }

  private static BadMessageException refuse(MetricTable.Entry entry, String fault) {
    return new BadMessageException(
        "Metric %s %s. Correct the edge node.".formatted(Excerpt.of(entry.externalId()), fault));
  }
}
