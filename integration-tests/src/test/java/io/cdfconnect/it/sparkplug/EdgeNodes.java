package io.cdfconnect.it.sparkplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.emulator.datapoints.Datapoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.tahu.SparkplugInvalidTypeException;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.SparkplugBPayload;

/**
 * Edge nodes whose messages Eclipse Tahu encodes. In each round, every metric of every device sends
 * one value, which names its series and the round. The nodes reconnect in turn, and at every third
 * connection each alias passes to another metric, which may be one of the other device.
 */
@SuppressWarnings("JavaUtilDate") // Tahu's times are java.util.Date.
final class EdgeNodes {
  static final int PARTITIONS = 4;

  private static final int NODES = 50;
  private static final int DEVICES = 2;
  private static final int METRICS = 20;
  private static final int PER_NODE = DEVICES * METRICS;
  static final int SERIES = NODES * PER_NODE;

  private static final int ROUNDS_PER_SESSION = 10;
  private static final long START = 1772625600000L;

  private final SparkplugBPayloadEncoder encoder = new SparkplugBPayloadEncoder();
  private final String topic;
  private final int[] sessions = new int[NODES];
  private final long[] seqs = new long[NODES];
  private int round;

  EdgeNodes(String topic) {
    this.topic = topic;
  }

  static String externalId(int series) {
    return "plant/node-%d/device-%d/metric-%d"
        .formatted(series / PER_NODE, series % PER_NODE / METRICS, series % METRICS);
  }

  /** All that has been sent for one series. */
  List<Datapoint> points(int series) {
    return IntStream.range(0, round)
        .mapToObj(each -> new Datapoint(START + each, value(series, each), 0))
        .toList();
  }

  /** The messages of the next rounds. */
  Stream<ProducerRecord<byte[], byte[]>> send(int rounds, boolean reconnecting) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    try {
      for (int end = round + rounds; round < end; round++) {
        for (int node = 0; node < NODES; node++) {
          boolean due = reconnecting && (round + node) % ROUNDS_PER_SESSION == 0;
          send(node, round == 0 || due, records);
        }
      }
    } catch (IOException | SparkplugInvalidTypeException e) {
      throw new AssertionError(e);
    }
    return records.stream();
  }

  private void send(int node, boolean birth, List<ProducerRecord<byte[], byte[]>> out)
      throws IOException, SparkplugInvalidTypeException {
    if (birth) {
      seqs[node] = 0;
      long bdSeq = sessions[node]++;
      Metric metric = new Metric.MetricBuilder("bdSeq", MetricDataType.Int64, bdSeq).createMetric();
      out.add(record(node, "NBIRTH/node-" + node, List.of(metric)));
    }
    for (int device = 0; device < DEVICES; device++) {
      List<Metric> metrics = new ArrayList<>();
      for (int index = device * METRICS; index < (device + 1) * METRICS; index++) {
        long alias = (index + sessions[node] / 3 * 7L) % PER_NODE;
        double value = value(node * PER_NODE + index, round);
        Metric.MetricBuilder metric =
            birth
                ? new Metric.MetricBuilder(
                        "metric-" + index % METRICS, MetricDataType.Double, value)
                    .alias(alias)
                : new Metric.MetricBuilder(alias, MetricDataType.Double, value);
        metrics.add(metric.timestamp(new Date(START + round)).createMetric());
      }
      String kind = birth ? "DBIRTH" : "DDATA";
      out.add(record(node, kind + "/node-" + node + "/device-" + device, metrics));
    }
  }

  private ProducerRecord<byte[], byte[]> record(int node, String about, List<Metric> metrics)
      throws IOException {
    SparkplugBPayload payload =
        new SparkplugBPayload.SparkplugBPayloadBuilder(seqs[node]++ % 256)
            .setTimestamp(new Date(START + round))
            .addMetrics(metrics)
            .createPayload();
    return new ProducerRecord<>(
        topic,
        node % PARTITIONS,
        ("spBv1.0/plant/" + about).getBytes(UTF_8),
        encoder.getBytes(payload, about.startsWith("DDATA")));
  }

  private static double value(int series, int round) {
    return series * 10_000.0 + round;
  }
}
