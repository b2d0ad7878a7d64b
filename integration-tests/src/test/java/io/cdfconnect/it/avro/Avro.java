package io.cdfconnect.it.avro;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.AvroConverter;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/**
 * A worker with an {@link AvroConverter}, and a registry for it. The registry is a real one under
 * {@code -Preal-servers}, and otherwise a stub.
 */
public final class Avro {
  private static final int HEADER_BYTES = 5;

  private final Registry registry;

  public Avro(Stack stack) throws IOException {
    registry = stack.shared(Registry.class, () -> startRegistry(stack));
    Path plugins = AvroConverter.install(stack.sandbox());
    stack.useSharedWorker("avro", new WorkerOptions().pluginPath(plugins));
  }

  private static Registry startRegistry(Stack stack) {
    try {
      return System.getProperty(ApicurioRegistry.HOME) == null
          ? new StubRegistry()
          : new ApicurioRegistry(stack.sandbox().folder().resolve("registry"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The connector with both its keys and its values in Avro. */
  public ConnectorConfig convert(ConnectorConfig connector) {
    for (String side : List.of("key.converter", "value.converter")) {
      connector = AvroConverter.use(connector, side, registry.url());
    }
    return connector;
  }

  Registry registry() {
    return registry;
  }

  List<Schema> valueSchemas(String topic) {
    return registry.versions(topic + "-value");
  }

  /** Reads a value as Confluent frames it: a zero, a schema id of four bytes, and Avro. */
  GenericRecord decode(Message message) {
    return decode(message, writerOf(message));
  }

  /** The same, as a consumer with another version of the schema would. */
  GenericRecord decode(Message message, Schema reader) {
    byte[] bytes = message.record().value();
    try {
      return new GenericDatumReader<GenericRecord>(writerOf(message), reader)
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Schema writerOf(Message message) {
    ByteBuffer frame = ByteBuffer.wrap(message.record().value());
    assertThat(frame.get()).as("the magic byte").isZero();
    return registry.schema(frame.getInt());
  }
}
