package io.cdfconnect.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Where things are in the source tree that this class was built in. */
public final class Checkout {
  public static final Path ROOT = findRoot();

  private static final Map<String, String> VERSIONS = readVersions();

  /** The version of the broker, and of a worker unless it asks for another. */
  public static final String KAFKA_VERSION = requireNonNull(VERSIONS.get("kafka"));

  public static final String VERSION = requireNonNull(VERSIONS.get("project"));

  public static final Path EXAMPLES = ROOT.resolve("config-examples");

  private Checkout() {}

  /** The file of this name in config-examples, without ".json". */
  public static ConnectorConfig example(String name) {
    return ConnectorConfig.read(EXAMPLES.resolve(name + ".json"));
  }

  /**
   * As {@link #example}, except that the datapoints sink's example loses its space and so writes
   * classic series. Tests and benchmarks use those, since CDF makes them without a delay.
   */
  public static ConnectorConfig exampleWithClassicSeries(String name) {
    return name.equals("datapoints-sink") ? example(name).without("cdf.space") : example(name);
  }

  public static Path pluginZip() {
    Path zip = ROOT.resolve("distribution/target/kafka-connect-cdf-" + VERSION + ".zip");
    if (!Files.exists(zip)) {
      throw new SandboxException(zip + " is missing. Build it: ./mvnw package -DskipTests");
    }
    return zip;
  }

  private static Path findRoot() {
    try {
      Path code =
          Path.of(Checkout.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      for (Path folder = code; folder != null; folder = folder.getParent()) {
        if (Files.exists(folder.resolve("sandbox/runtime/pom.xml"))) {
          return folder;
        }
      }
      throw new SandboxException("The sandbox runs only from its source tree, not from " + code);
    } catch (URISyntaxException e) {
      throw new SandboxException("Could not find the source tree", e);
    }
  }

  private static Map<String, String> readVersions() {
    try (InputStream in = Checkout.class.getResourceAsStream("versions.properties")) {
      return Disk.parseProperties(new String(requireNonNull(in).readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new SandboxException("Could not read versions.properties", e);
    }
  }
}
