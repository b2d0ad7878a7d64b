package io.cdfconnect.sink.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RereadsTest {
  private long nanos;
  private final Rereads rereads = new Rereads(() -> nanos);

  @Test
  void aNewDoubtIsSettledAtOnceAndAnOldOneAfterTheInterval() {
    assertThat(rereads.due(List.of())).isFalse();
    assertThat(rereads.due(List.of("a"))).isTrue();
    assertThat(rereads.due(List.of("a"))).isFalse();
    assertThat(rereads.due(List.of("a", "b"))).isTrue();

    nanos += Duration.ofSeconds(10).toNanos();

    assertThat(rereads.due(List.of("a"))).isTrue();
  }

  @Test
  void endlessNewDoubtsGetOnlyAFewReadsAnInterval() {
    assertThat(IntStream.range(0, 1000).filter(i -> rereads.due(List.of("field" + i)))).hasSize(10);
  }
}
