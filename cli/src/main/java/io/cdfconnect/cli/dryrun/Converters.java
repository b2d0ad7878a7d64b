package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Plugins;
import io.cdfconnect.cli.terminal.Causes;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.storage.Converter;
import org.apache.kafka.connect.storage.HeaderConverter;

/** Turns Kafka's bytes into a sink's record with the config's converters, as a worker does. */
final class Converters {
  private static final String KEY = "key.converter";
  private static final String VALUE = "value.converter";
  private static final String HEADER = "header.converter";

  /**
   * A worker has converters of its own for a config that names none, and they are not known here.
   */
  private static final Map<String, String> ASSUMED =
      Map.of(
          KEY, "org.apache.kafka.connect.storage.StringConverter",
          VALUE, "org.apache.kafka.connect.converters.ByteArrayConverter",
          HEADER, "org.apache.kafka.connect.storage.SimpleHeaderConverter");

  private final ConnectorConfig config;
  private final Converter keys;
  private final Converter values;
  private final HeaderConverter headers;

  Converters(ConnectorConfig config, List<String> notes) {
    this.config = config;
    keys = create(Converter.class, KEY);
    keys.configure(settings(KEY), true);
    values = create(Converter.class, VALUE);
    values.configure(settings(VALUE), false);
    headers = create(HeaderConverter.class, HEADER);
    Map<String, String> headerSettings = settings(HEADER);
    headerSettings.put("converter.type", "header");
    headers.configure(headerSettings);
    // Few workers change the header converter, so assuming Kafka's default needs no note.
    for (String key : List.of(KEY, VALUE)) {
      if (config.get(key).isEmpty()) {
        notes.add(
            "The config names no %s, so a worker would use its own. Here %s is assumed."
                .formatted(key, ASSUMED.get(key)));
      }
    }
  }

  /** Throws {@link BadMessageException} for a message that a converter refuses. */
  SinkRecord convert(ConsumerRecord<byte[], byte[]> message) {
    String topic = message.topic();
    SchemaAndValue key =
        run(KEY, () -> keys.toConnectData(topic, message.headers(), message.key()));
    SchemaAndValue value =
        run(VALUE, () -> values.toConnectData(topic, message.headers(), message.value()));
    ConnectHeaders converted = new ConnectHeaders();
    message
        .headers()
        .forEach(
            header ->
                converted.add(
                    header.key(),
                    run(
                        HEADER,
                        () -> headers.toConnectHeader(topic, header.key(), header.value()))));
    return new SinkRecord(
        topic,
        message.partition(),
        key.schema(),
        key.value(),
        value.schema(),
        value.value(),
        message.offset(),
        message.timestamp() < 0 ? null : message.timestamp(),
        message.timestampType(),
        converted);
  }

  private static SchemaAndValue run(String key, Supplier<SchemaAndValue> converter) {
    try {
      return converter.get();
    } catch (RuntimeException e) {
      throw new BadMessageException("The " + key + " refused it. " + Causes.of(e));
    }
  }

  private <T> T create(Class<T> type, String key) {
    String name = config.get(key).orElse(Objects.requireNonNull(ASSUMED.get(key)));
    return Plugins.create(type, name)
        .orElseThrow(
            () ->
                new WrongCallException(
                    ("%s is %s, and cdf-connect has only the converters that come with Kafka. Try"
                            + " the message as JSON, with a copy of the config that leaves %s out.")
                        .formatted(key, name, key)));
  }

  /** A worker ignores a converter's settings unless the config also names the converter. */
  private Map<String, String> settings(String key) {
    return config.get(key).isPresent() ? config.withPrefix(key + ".") : new HashMap<>();
  }
}
