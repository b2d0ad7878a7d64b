package io.cdfconnect.cli.kafka;

import io.cdfconnect.cli.terminal.Causes;
import io.cdfconnect.cli.terminal.WrongCallException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Makes the clients of one Kafka cluster. */
public final class Cluster {
  private static final String API_TIMEOUT = "default.api.timeout.ms";

  private final Map<String, Object> settings = new HashMap<>();

  Cluster(Map<String, String> given) {
    // A person is waiting, so a broker that does not answer is reported sooner than Kafka would.
    settings.put(API_TIMEOUT, "15000");
    settings.put("request.timeout.ms", "15000");
    settings.put("client.id", "cdf-connect");
    settings.put("enable.metrics.push", "false");
    settings.putAll(given);
  }

  /** A reader that is in no group, so it commits nothing and disturbs no connector. */
  public TopicReader reader() {
    Map<String, Object> consumer = new HashMap<>(settings);
    consumer.remove("group.id");
    consumer.put("enable.auto.commit", "false");
    consumer.put("allow.auto.create.topics", "false");
    consumer.put("auto.offset.reset", "earliest");
    consumer.put("fetch.max.wait.ms", "50");
    return new TopicReader(
        create(
            () ->
                new KafkaConsumer<>(
                    consumer, new ByteArrayDeserializer(), new ByteArrayDeserializer())),
        Duration.ofMillis(Long.parseLong(String.valueOf(settings.get(API_TIMEOUT)).strip())),
        String.valueOf(settings.get("bootstrap.servers")));
  }

  /** A producer that keeps the order of its messages, and whose retries write nothing twice. */
  public Producer<byte[], byte[]> producer() {
    Map<String, Object> producer = new HashMap<>(settings);
    producer.put("enable.idempotence", "true");
    producer.put("max.in.flight.requests.per.connection", "1");
    // The topic has taken each message once, so its limit applies and not the client's 1 MB.
    producer.putIfAbsent("max.request.size", String.valueOf(32 << 20));
    return create(
        () -> new KafkaProducer<>(producer, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  private static <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      throw new WrongCallException("The Kafka settings are wrong. " + Causes.of(e));
    }
  }
}
