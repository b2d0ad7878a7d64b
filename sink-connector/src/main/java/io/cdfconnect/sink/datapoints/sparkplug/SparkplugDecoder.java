package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.BinaryDecoder;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.input.Message;
import io.cdfconnect.sink.mapping.input.Parts;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a Sparkplug B message into items, by the births that came before it in its partition. */
public final class SparkplugDecoder implements BinaryDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(SparkplugDecoder.class);
  private static final ByteString BD_SEQ = ByteString.copyFromUtf8("bdSeq");

  /** An item takes about this much as JSON, and the allowance of {@code cdf.jq} goes by that. */
  private static final int ITEM_BYTES = 250;

  private final Template topicTemplate;
  private final boolean marksDeaths;
  private final TaskMetrics metrics;
  private final Births births;
  private final Skips skips;
  private final Once gapLogged = new Once();

  public SparkplugDecoder(TaskRuntime runtime) {
    SparkplugKeys keys = new SparkplugKeys(runtime.config());
    topicTemplate = keys.topic();
    marksDeaths = keys.marksDeaths();
    metrics = runtime.metrics();
    skips = new Skips(metrics);
    BirthTable table =
        runtime.isDryRun()
            ? null
            : new BirthTable(runtime.client(), keys.database(), runtime.connectorName());
    births = new Births(table, new MetricTables(table));
  }

  /** See {@link io.cdfconnect.sink.spi.RecordMapper#rebalanced}. */
  public void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {
    births.rebalanced(revoked, assigned);
  }

  /** Stores the births that have been read. */
  public void flush() {
    births.flush();
  }

  @Override
  public boolean read(Message message, Supplier<byte[]> bytes, Parts out) {
    skips.takeCounted();
    MqttTopic topic = topicOf(message);
    if (topic == null || topic.kind() == MqttTopic.Kind.COMMAND) {
      return false;
    }
    PartitionBirths partition = births.before(message.record(), topic);
    if (topic.kind() == MqttTopic.Kind.DEATH && topic.device() == null && !marksDeaths) {
      return false;
    }
    Wire.Payload payload = payload(message.record(), topic, bytes, partition);
    EdgeNode node = partition.node(topic);
    if (topic.kind() != MqttTopic.Kind.DEATH) {
      checkSeq(message.record(), topic, node, payload);
      // A metric takes at least 8 bytes, and only the size shows those inside templates.
      message.addBytes((long) ITEM_BYTES * payload.getSerializedSize() / 8);
      reader(topic, birthOf(topic, node), out).read(payload);
    } else if (topic.device() != null) {
      checkSeq(message.record(), topic, node, payload);
      Birth birth = marksDeaths ? birthOf(topic, node) : null;
      long time = payload.getTimestamp();
      markDead(message, birth == null ? List.of() : List.of(birth), time, out);
    } else if (node != null && endsSession(topic, node, bdSeq(payload), partition)) {
      // The broker sends an NDEATH, with the timestamp from when the edge node connected.
      markDead(message, node.births(), 0, out);
    }
    return skips.takeCounted();
  }

  /** Returns null for a host application's state. */
  private @Nullable MqttTopic topicOf(Message message) {
    Item whole =
        new Item(
            message,
            Item.Kind.WRITE,
            Fields.ABSENT,
            Fields.ABSENT,
            Fields.ABSENT,
            Item.WHOLE,
            null);
    JsonNode text = topicTemplate.peek(whole);
    MqttTopic topic = text.isTextual() ? MqttTopic.parse(text.textValue()) : null;
    if (topic == null && !MqttTopic.isHostState(text.asText())) {
      throw topicTemplate
          .origin()
          .refuse(
              text,
              "a Sparkplug B topic, such as spBv1.0/group/DDATA/node/device",
              "Have the bridge put the MQTT topic in the key or a header, and set "
                  + SparkplugKeys.TOPIC
                  + " to say where it is");
    }
    return topic;
  }

  /** Parses the payload, and puts a birth in force. */
  private Wire.Payload payload(
      SinkRecord record, MqttTopic topic, Supplier<byte[]> bytes, PartitionBirths partition) {
    boolean isBirth = topic.kind() == MqttTopic.Kind.BIRTH;
    Wire.Payload payload;
    JsonNode definitions;
    try {
      payload = Payloads.read(bytes.get());
      definitions = isBirth ? MetricTable.define(payload) : null;
    } catch (BadMessageException e) {
      if (isBirth) {
        // The aliases may have changed, so the birth before this one must not stay in force.
        births.add(partition, Birth.of(record, topic, -1, null), null);
      }
      checkSeq(record, topic, partition.node(topic), Wire.Payload.getDefaultInstance());
      throw e;
    }
    if (isBirth) {
      births.add(partition, Birth.of(record, topic, bdSeq(payload), definitions), definitions);
    }
    return payload;
  }

  private static @Nullable Birth birthOf(MqttTopic topic, @Nullable EdgeNode node) {
    Birth birth = node == null ? null : node.birthOf(topic);
    if (birth == null && node != null) {
      node.noteUnborn();
    }
    return birth;
  }

  private MetricReader reader(MqttTopic topic, @Nullable Birth birth, Parts out) {
    return new MetricReader(
        topic, birth, birth == null ? null : births.metricsOf(birth), skips, out);
  }

  /** A time that is not positive stands for Kafka's timestamp. */
  private void markDead(Message message, Collection<Birth> dead, long time, Parts out) {
    // A stored definition takes at least 25 bytes.
    dead.forEach(birth -> message.addBytes((long) ITEM_BYTES * birth.bytes() / 25));
    for (Birth birth : dead) {
      reader(birth.topic(), birth, out).markDead(time > 0 ? time : message.timestamp().asLong());
    }
  }

  /**
   * Whether an NDEATH is that of the birth in force, and not a late one of an earlier connection.
   * In a replay, that birth also stands for the repeats of it that were removed from RAW.
   */
  private static boolean endsSession(
      MqttTopic topic, EdgeNode node, long bdSeq, PartitionBirths partition) {
    Birth birth = node.birthOf(topic);
    if (birth == null || birth.bdSeq() < 0 || birth.bdSeq() == bdSeq) {
      return true;
    }
    Birth next = partition.nextOf(topic, later -> later.topic().device() == null);
    return next != null
        && node.isRestored()
        && ((bdSeq - birth.bdSeq()) & 0xFF) < ((next.bdSeq() - birth.bdSeq()) & 0xFF);
  }

  private static long bdSeq(Wire.Payload payload) {
    return payload.getMetricsList().stream()
        .filter(metric -> metric.getName().equals(BD_SEQ))
        .mapToLong(metric -> metric.hasInt32() ? metric.getInt32() : metric.getInt64())
        .findFirst()
        .orElse(-1);
  }

  private void checkSeq(
      SinkRecord record, MqttTopic topic, @Nullable EdgeNode node, Wire.Payload payload) {
    int seq = payload.hasSeq() ? (int) payload.getSeq() & 0xFF : -1;
    int due = node == null ? -1 : node.advance(seq);
    if (seq < 0 || due < 0 || seq == due) {
      return;
    }
    metrics.add(Counter.SEQUENCE_GAPS, 1);
    if (gapLogged.first(topic.nodePath())) {
      LOG.warn(
          "Edge node {} sent seq {} where {} was due, at offset {} of {}. Messages were lost or"
              + " repeated on their way to Kafka, or went to other partitions. Its further gaps are"
              + " only counted, as sequence-gaps.",
          Excerpt.of(topic.nodePath()),
          seq,
          due,
          record.originalKafkaOffset(),
          Birth.partitionOf(record));
    }
  }
}
