package io.cdfconnect.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.io.Json;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** A record read from a topic. A missing key or value reads as empty text. */
public record Message(ConsumerRecord<byte[], byte[]> record) {
  public String key() {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  public String text() {
    return isTombstone() ? "" : new String(record.value(), UTF_8);
  }

  public JsonNode json() {
    return Json.parse(text());
  }

  public JsonNode keyJson() {
    return Json.parse(key());
  }

  public boolean isTombstone() {
    return record.value() == null;
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(record.headers().lastHeader(name))
        .map(Header::value)
        .map(bytes -> new String(bytes, UTF_8));
  }

  @Override
  public String toString() {
    return "%s-%d@%d %s=%s"
        .formatted(record.topic(), record.partition(), record.offset(), key(), text());
  }
}
