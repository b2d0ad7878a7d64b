package io.cdfconnect.sink.datapoints.sparkplug;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.alias;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.members;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.metric;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.named;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.payload;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.property;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.datapoints.DatapointsSink;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Damaged and oversized messages are bad messages, and nothing worse. */
class SparkplugLimitsTest {
  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.datapoints("cdf.input.format=sparkplug");

  private final EdgeMessages edge = new EdgeMessages();

  @Test
  void aCompressedBombIsOneDeadLetter() throws IOException {
    byte[] emptyMetrics = new byte[16_000_000];
    for (int i = 0; i < emptyMetrics.length; i += 2) {
      emptyMetrics[i] = 0x12;
    }
    edge.add("NDATA/n", compressed(new byte[1 << 20], 64));
    edge.add("NDATA/n", compressed(emptyMetrics, 1));
    edge.add("NDATA/n", compressed(compressed(new byte[0], 1), 1));

    assertThat(sink.write(edge.all()))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("limit of 16 MiB"),
            reason -> assertThat(reason).contains("limit of 500,000 metrics"),
            reason -> assertThat(reason).contains("more than once"));
  }

  @Test
  void aBirthIsKeptUpToWhatARawRowHoldsAndIsOneDeadLetterBeyond() {
    edge.birth("NBIRTH/large", names(10_200));
    edge.birth("NBIRTH/too-large", names(10_500));
    assertThat(sink.write(edge.all())).singleElement().asString().contains("2,500,000 bytes");

    assertThat(sink.set().write(edge.data("NDATA/large"))).isEmpty();
    assertThat(sink.project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void aDryRunKeepsBirthsInMemoryAndAPartitionHoldsOnlySoMany() {
    List<?> requests = sink.project.recordRequests("/raw/dbs/*/tables/*/rows");
    IntStream.rangeClosed(0, PartitionBirths.MAX_IN_FORCE)
        .forEach(node -> edge.birth("NBIRTH/" + node, "a"));
    edge.birth("NBIRTH/0", "b");
    edge.data("NDATA/0");

    Outcomes outcomes = dryRun(edge.log);

    assertThat(outcomes.reasons).singleElement().asString().contains("limit of 50,000");
    assertThat(outcomes.writes).isEqualTo(1);
    assertThat(requests).isEmpty();
  }

  @Test
  void aDamagedPayloadGivesPointsOrABadMessageAndNoOtherFault() throws IOException {
    sink.set("cdf.sparkplug.on.death=mark");
    byte[] birth =
        payload(
                metric("bdSeq", 4).setInt64(3),
                metric("a", 1).setAlias(0).setInt32(251).setTimestamp(T),
                metric("s", 12)
                    .setAlias(1)
                    .setText(utf8("on"))
                    .setProperties(property("Quality", Wire.Property.newBuilder().setInt32(500))),
                metric("t", 19).setAlias(2).setTemplate(members(metric("m", 9).setFloat32(1))))
            .setSeq(0)
            .build()
            .toByteArray();
    byte[] data =
        payload(alias(0).setInt32(1), alias(2).setTemplate(members(named("m").setFloat32(2))))
            .build()
            .toByteArray();
    List<byte[]> seeds = List.of(birth, data, compressed(birth, 1));
    List<String> topics =
        List.of("NBIRTH/n", "NDATA/n", "DBIRTH/n/d", "DDATA/n/d", "NDEATH/n", "DDEATH/n/d");
    Random random = new Random(17);
    for (int i = 0; i < 30_000; i++) {
      byte[] bytes = seeds.get(random.nextInt(seeds.size())).clone();
      for (int changes = random.nextInt(4); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) random.nextInt(random.nextBoolean() ? 36 : 256);
      }
      int length = random.nextInt(10) == 0 ? random.nextInt(bytes.length) : bytes.length;
      edge.add(topics.get(random.nextInt(topics.size())), Arrays.copyOf(bytes, length));
    }

    Outcomes outcomes = dryRun(edge.log);

    assertThat(outcomes.writes).isGreaterThan(5000);
    assertThat(outcomes.reasons).hasSizeGreaterThan(5000);
  }

  private static final class Outcomes implements RecordMapper.Writes {
    final List<String> reasons = new ArrayList<>();
    int writes;

    @Override
    public <W extends Write> void add(BatchWriter<W> writer, W write) {
      writes++;
    }
  }

  private Outcomes dryRun(List<SinkRecord> records) {
    Outcomes outcomes = new Outcomes();
    DatapointsSink definition = new DatapointsSink();
    try (TaskRuntime runtime = TaskRuntime.forDryRun(definition, sink.config)) {
      RecordMapper mapper = definition.open(runtime);
      for (SinkRecord record : records) {
        try {
          mapper.map(record, outcomes);
        } catch (BadMessageException e) {
          outcomes.reasons.add(e.getMessage());
        }
      }
      mapper.flush();
    }
    return outcomes;
  }

  private static String[] names(int count) {
    return IntStream.range(0, count).mapToObj("%0204d"::formatted).toArray(String[]::new);
  }

  private static byte[] compressed(byte[] part, int times) throws IOException {
    ByteString.Output body = ByteString.newOutput();
    try (DeflaterOutputStream out = new DeflaterOutputStream(body)) {
      for (int i = 0; i < times; i++) {
        out.write(part);
      }
    }
    return payload()
        .setUuid(utf8("SPBV1.0_COMPRESSED"))
        .setBody(body.toByteString())
        .build()
        .toByteArray();
  }
}
