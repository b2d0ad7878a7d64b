package io.cdfconnect.sink.pipeline.intake;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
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
}
