package io.cdfconnect.sink.pipeline.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LargeMessagesTest {
  @RegisterExtension final EmulatedSink cdf = EmulatedSink.raw("cdf.raw.key=${item.k}");

  @Test
  void smallMessagesThatMapToLargeWritesAllArriveInOrder() {
    cdf.set("cdf.buffer.bytes=1000000", "cdf.jq=.[] | {k: (. % 3), n: ., text: (\"x\" * 1000000)}");

    assertThat(
            cdf.write(IntStream.range(0, 12).mapToObj(i -> "[" + i + "]").toArray(String[]::new)))
        .isEmpty();

    assertThat(cdf.project.rows("db", "plant").values())
        .extracting(row -> row.get("n").asInt())
        .containsExactlyInAnyOrder(9, 10, 11);
  }

  @Test
  void aPackedMessageThatIsLargerThanTheBufferIsMappedAfterThoseInItsBlock() {
    String text = "org.apache.kafka.connect.storage.StringConverter";
    cdf.set("cdf.buffer.bytes=100000", "key.converter=" + text, "value.converter=" + text);
    byte[] noise = new byte[1_000_000];
    new Random(1).nextBytes(noise);
    String[] messages = new String[10];
    Arrays.setAll(messages, i -> "{'k':%s}".formatted(i));
    messages[9] = "{'k':9,'text':'%s'}".formatted(Base64.getEncoder().encodeToString(noise));

    assertThat(cdf.write(messages)).isEmpty();

    assertThat(cdf.project.rows("db", "plant")).hasSize(10);
  }
}
