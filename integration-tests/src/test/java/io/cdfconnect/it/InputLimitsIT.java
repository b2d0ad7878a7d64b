package io.cdfconnect.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A message that asks for endless work or memory costs a small worker one dead letter. */
class InputLimitsIT {
  private static final long T = 1772625600000L;

  /** Counts down from the message's depth, then gives as many samples as the message asks for. */
  private static final String PROGRAM =
      """
      def steps: if . == 0 then 0 else 1 + (. - 1 | steps) end;
      (.depth | steps) as $value
      | [range(.count)][] as $i
      | {externalId: "a", timestamp: (.start + $i), value: $value}
      """;

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void aBombRunawayRecursionAndAHugeRangeEachGiveOneDeadLetter() throws IOException {
    stack.useOwnWorker(new WorkerOptions().heap("256m"));
    ConnectorConfig sink = stack.example("formats/kepware-sink").without("cdf.input.format");
    assertThat(stack.connect().validate(sink.with("cdf.jq", ".values[]\n| {id: }")).get("cdf.jq"))
        .singleElement()
        .asString()
        .containsIgnoringCase("line 2, column 8");
    stack.start(sink.with("cdf.jq", PROGRAM));

    for (byte[] value : List.of(gzipBomb(), message(-1, 1), message(0, 1L << 50), message(2, 1))) {
      stack.kafka().produce(Stream.of(new ProducerRecord<>(sink.get("topics"), value)));
      stack.awaitCommitted(sink);
    }

    List<DeadLetter> letters = stack.deadLetters(sink);
    assertThat(letters).extracting(DeadLetter::offset).containsExactly(0L, 1L, 2L);
    assertThat(letters.get(0).reason()).contains("16 MiB");
    assertThat(letters.subList(1, 3)).allMatch(letter -> letter.reason().contains("cdf.jq"));
    assertThat(stack.cdf().datapoints("a")).containsExactly(new Datapoint(T, 2.0, 0));
  }

  private static byte[] message(long depth, long count) {
    return "{\"start\":%d,\"depth\":%d,\"count\":%d}".formatted(T, depth, count).getBytes(UTF_8);
  }

  /** Half a megabyte that unpacks to twice the worker's heap. */
  private static byte[] gzipBomb() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] mebibyte = "1".repeat(1 << 20).getBytes(UTF_8);
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (int i = 0; i < 512; i++) {
        out.write(mebibyte);
      }
    }
    return packed.toByteArray();
  }
}
