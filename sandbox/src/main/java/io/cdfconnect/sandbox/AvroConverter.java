package io.cdfconnect.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;

/**
 * Apicurio's AvroConverter, set to Confluent's wire format. Confluent's own converter is not on
 * Maven Central.
 */
public final class AvroConverter {
  private static final String VERSION = "2.6.13.Final";
  private static final String CLASS = "io.apicurio.registry.utils.converter.AvroConverter";

  private AvroConverter() {}

  /** Returns a {@code plugin.path} entry that holds the converter. */
  public static Path install(Sandbox sandbox) {
    Path plugins = sandbox.folder().resolve("avro-plugins");
    Path folder = plugins.resolve("apicurio");
    if (Files.exists(folder)) {
      return plugins;
    }
    for (Path jar : Artifacts.of("avro-converter", VERSION)) {
      Disk.copy(jar, folder.resolve(jar.getFileName()));
    }
    // The converter comes without the manifest that spares a worker from scanning every class.
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("manifest.jar")))) {
      jar.putNextEntry(
          new ZipEntry("META-INF/services/org.apache.kafka.connect.storage.Converter"));
      jar.write(CLASS.getBytes(UTF_8));
    } catch (IOException e) {
      throw new SandboxException("Could not install the Avro converter", e);
    }
    return plugins;
  }

  /** Sets {@code side}, which is {@code key.converter} or {@code value.converter}, to Avro. */
  public static ConnectorConfig use(ConnectorConfig connector, String side, String registryUrl) {
    String option = side + ".apicurio.registry.";
    return connector
        .without(side)
        .with(side, CLASS)
        .with(option + "url", registryUrl)
        .with(option + "auto-register", true)
        .with(option + "as-confluent", true)
        .with(option + "headers.enabled", false)
        .with(option + "use-id", "contentId");
  }
}
