package io.cdfconnect.sandbox.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class SinkTopicTest {
  private final SinkTopic topic = new SinkTopic("in");
  private final ProducerRecord<byte[], byte[]> good = topic.good(new Input("a", "good"));
  private final ProducerRecord<byte[], byte[]> bad = topic.bad(new Input("a", "bad"));
  private final ProducerRecord<byte[], byte[]> sameAgain = topic.bad(new Input("a", "bad"));

  private static DeadLetter letter(ProducerRecord<byte[], byte[]> sent, byte[] value) {
    ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("dead", 0, 0, sent.key(), value);
    sent.headers().forEach(record.headers()::add);
    return new DeadLetter(sent.topic(), 0, 0, "A reason", new Message(record));
  }

  private static DeadLetter letter(ProducerRecord<byte[], byte[]> sent) {
    return letter(sent, sent.value());
  }

  private Tally tally(DeadLetter... letters) {
    return new Checker(new UnfencedWriters(Duration.ZERO), false)
        .tally("items", Stream.of(), topic.tally(List.of(letters)));
  }

  @Test
  void aDeadLetterMayRepeatAndThoseOfOtherTopicsAreIgnored() {
    DeadLetter foreign = letter(KafkaClient.record("other", "a", "good"));

    assertThat(tally(letter(bad), letter(sameAgain), letter(bad), foreign).isRight()).isTrue();
  }

  @Test
  void aBadMessageWithoutADeadLetterOfItsOwnFailsTheRun() {
    Tally tally = tally(letter(bad), letter(bad));

    assertThat(tally.messages().unreported()).isEqualTo(1);
    assertThat(tally.isRight()).isFalse();
  }

  @Test
  void aGoodMessageAmongTheDeadLettersFailsTheRun() {
    DeadLetter wrong = letter(good);

    Tally tally = tally(letter(bad), letter(sameAgain), wrong);

    assertThat(tally.messages().wronglyReported()).containsExactly(wrong);
    assertThat(tally.isRight()).isFalse();
  }

  @Test
  void aDeadLetterThatIsNotTheOriginalMessageFailsTheRun() {
    Tally tally = tally(letter(bad), letter(sameAgain, new byte[0]));

    assertThat(tally.messages().wronglyReported()).hasSize(1);
    assertThat(tally.isRight()).isFalse();
  }
}
