package io.cdfconnect.sandbox.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Makes the records for a sink's topic, and remembers which of them must become dead letters. */
final class SinkTopic {
  /** Holds a bad message's number. Connect copies it to the dead letter. */
  private static final String BAD = "campaign.bad";

  private final String name;
  private final Map<String, Input> badByNumber = new HashMap<>();
  private long good;

  SinkTopic(String name) {
    this.name = name;
  }

  ProducerRecord<byte[], byte[]> good(Input input) {
    good++;
    return KafkaClient.record(name, input.key(), input.value());
  }

  ProducerRecord<byte[], byte[]> bad(Input input) {
    String number = Integer.toString(badCount());
    badByNumber.put(number, input);
    ProducerRecord<byte[], byte[]> record = KafkaClient.record(name, input.key(), input.value());
    record.headers().add(BAD, number.getBytes(UTF_8));
    return record;
  }

  int badCount() {
    return badByNumber.size();
  }

  /** Checks this topic's dead letters. One may come twice, since a sink replays after a crash. */
  Tally.Messages tally(List<DeadLetter> deadLetters) {
    Set<String> reported = new HashSet<>();
    List<DeadLetter> wrong = new ArrayList<>();
    for (DeadLetter letter : deadLetters) {
      if (letter.topic().equals(name)) {
        Message message = letter.message();
        String number = message.header(BAD).orElse("");
        if (new Input(message.key(), message.text()).equals(badByNumber.get(number))) {
          reported.add(number);
        } else {
          wrong.add(letter);
        }
      }
    }
    return new Tally.Messages(good, badCount(), badCount() - reported.size(), wrong);
  }
}
