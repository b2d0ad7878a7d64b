package io.cdfconnect.sink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OldDeadLetterTest {
  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.datapoints("errors.deadletterqueue.topic.name=letters");

  @Test
  void theFirstDeadLetterWithAnOldTimestampDrawsAWarning() {
    sink.write(bad(0, Duration.ofMinutes(5)));
    assertThat(warnings()).isEmpty();

    sink.write(bad(1, Duration.ofDays(270)), bad(2, Duration.ofDays(270)));
    assertThat(warnings()).singleElement().asString().contains("letters", "270 days");
  }

  @Test
  void thereIsNoWarningWhereBadMessagesAreOnlyLogged() {
    sink.set("errors.deadletterqueue.topic.name=");

    assertThat(sink.write(bad(0, Duration.ofDays(270)))).hasSize(1);
    assertThat(warnings()).isEmpty();
  }

  private List<String> warnings() {
    return sink.warnings().stream()
        .filter(warning -> warning.contains("message.timestamp.type=LogAppendTime"))
        .toList();
  }

  private static SinkRecord bad(long offset, Duration age) {
    long timestamp = Instant.now().minus(age).toEpochMilli();
    return new SinkRecord(
        "plant", 0, null, null, null, "{", offset, timestamp, TimestampType.CREATE_TIME);
  }
}
