package io.cdfconnect.it.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Artifacts;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/**
 * A worker with Apicurio's AvroConverter, set to Confluent's wire format, and a registry for it.
 * Confluent's own converter is not on Maven Central. The registry is a real one under {@code
 * -Preal-servers}, and otherwise a stub.
 */
public final class Avro {
  private static final String VERSION = "2.6.13.Final";
  private static final String CONVERTER = "io.apicurio.registry.utils.converter.AvroConverter";
  private static final int HEADER_BYTES = 5;

  private final Registry registry;

  public Avro(Stack stack) throws IOException {
    registry = stack.shared(Registry.class, () -> startRegistry(stack));
    Path plugins = stack.sandbox().folder().resolve("avro-plugins");
    if (!Files.exists(plugins)) {
      install(plugins.resolve("apicurio"));
    }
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

  private static void install(Path folder) throws IOException {
    for (Path jar : Artifacts.of("avro-converter", VERSION)) {
      Disk.copy(jar, folder.resolve(jar.getFileName()));
    }
    // The converter comes without the manifest that spares a worker from scanning every class.
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("manifest.jar")))) {
      jar.putNextEntry(
          new ZipEntry("META-INF/services/org.apache.kafka.connect.storage.Converter"));
      jar.write(CONVERTER.getBytes(UTF_8));
    }
  }

  /** The connector with both its keys and its values in Avro. */
  public ConnectorConfig convert(ConnectorConfig connector) {
    for (String side : List.of("key.converter", "value.converter")) {
      String option = side + ".apicurio.registry.";
      connector =
          connector
              .without(side)
              .with(side, CONVERTER)
              .with(option + "url", registry.url())
              .with(option + "auto-register", true)
              .with(option + "as-confluent", true)
              .with(option + "headers.enabled", false)
              .with(option + "use-id", "contentId");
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
