package io.cdfconnect.sink.datapoints;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DefaultBufferTest {
  @RegisterExtension
  final EmulatedSink cdf =
      EmulatedSink.datapoints(
          "cdf.linger.ms=86400000",
          "key.converter=org.apache.kafka.connect.storage.StringConverter",
          "value.converter=org.apache.kafka.connect.converters.ByteArrayConverter");

  @Test
  void messagesOfOnePointFillARequest() {
    cdf.project.behaviour().keepWrites(false);
    IntStream.range(0, 10).forEach(series -> cdf.createSeries("pump-" + series, false));

    for (int from = 0; from < 100_000; from += 500) {
      cdf.task().send(IntStream.range(from, from + 500).mapToObj(i -> point(i)).toArray());
    }
    cdf.task().pollUntil(() -> cdf.metric("items") > 0);

    assertThat(cdf.metric("items")).isEqualTo(100_000);
  }

  private static byte[] point(int index) {
    return ("{\"externalId\":\"pump-"
            + index % 10
            + "\",\"timestamp\":"
            + (EmulatedSink.T + index)
            + ",\"value\":"
            + index / 8.0
            + "}")
        .getBytes(UTF_8);
  }
}
