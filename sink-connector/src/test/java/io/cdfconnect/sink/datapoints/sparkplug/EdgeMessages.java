package io.cdfconnect.sink.datapoints.sparkplug;

import static io.cdfconnect.sink.EmulatedSink.T;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;

/** Builds Sparkplug messages field by field, and numbers them as a partition of Kafka would. */
final class EdgeMessages {
  static final int DOUBLE = 10;

  /** Every message so far, by offset. */
  final List<SinkRecord> log = new ArrayList<>();

  private final String topic;
  private final int partition;
  private final long firstTimestamp;

  EdgeMessages() {
    this("plant", 0, T);
  }

  /** Each message's Kafka timestamp is this one plus its offset. */
  EdgeMessages(String topic, int partition, long firstTimestamp) {
    this.topic = topic;
    this.partition = partition;
    this.firstTimestamp = firstTimestamp;
  }

  /** Adds a message of group {@code g}. {@code about} is such as {@code DDATA/n/d}. */
  SinkRecord add(String about, Object value) {
    return addKeyed("spBv1.0/g/" + about, value);
  }

  SinkRecord addKeyed(String key, Object value) {
    Object bytes = value instanceof Wire.Payload.Builder b ? b.build().toByteArray() : value;
    long offset = log.size();
    log.add(
        new SinkRecord(
            topic,
            partition,
            null,
            key,
            null,
            bytes,
            offset,
            firstTimestamp + offset,
            TimestampType.CREATE_TIME));
    return log.get(log.size() - 1);
  }

  /** Adds a payload whose time is its offset, in milliseconds after {@code T}. */
  SinkRecord send(String about, Wire.Metric.Builder... metrics) {
    return add(about, payload(metrics).setTimestamp(T + log.size()));
  }

  /** Adds a birth without values, of Double metrics whose aliases count from 0. */
  SinkRecord birth(String about, String... names) {
    return send(
        about,
        IntStream.range(0, names.length)
            .mapToObj(alias -> metric(names[alias], DOUBLE).setAlias(alias))
            .toArray(Wire.Metric.Builder[]::new));
  }

  /** Adds data for alias 0, whose value is its offset. */
  SinkRecord data(String about) {
    return send(about, alias(0).setFloat64(log.size()));
  }

  SinkRecord[] all() {
    return from(0);
  }

  SinkRecord[] from(int offset) {
    return log.subList(offset, log.size()).toArray(SinkRecord[]::new);
  }

  static Wire.Payload.Builder payload(Wire.Metric.Builder... metrics) {
    Wire.Payload.Builder payload = Wire.Payload.newBuilder().setTimestamp(T);
    Arrays.stream(metrics).forEach(payload::addMetrics);
    return payload;
  }

  static Wire.Metric.Builder metric(String name, int datatype) {
    return named(name).setDatatype(datatype);
  }

  static Wire.Metric.Builder named(String name) {
    return Wire.Metric.newBuilder().setName(utf8(name));
  }

  static Wire.Metric.Builder alias(long alias) {
    return Wire.Metric.newBuilder().setAlias(alias);
  }

  static Wire.Properties.Builder property(String name, Wire.Property.Builder value) {
    return Wire.Properties.newBuilder().addKeys(utf8(name)).addValues(value);
  }

  static Wire.Members.Builder members(Wire.Metric.Builder... metrics) {
    Wire.Members.Builder members = Wire.Members.newBuilder();
    Arrays.stream(metrics).forEach(members::addMetrics);
    return members;
  }

  static ByteString utf8(String text) {
    return ByteString.copyFromUtf8(text);
  }
}
