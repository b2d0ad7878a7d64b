package io.cdfconnect.it.build;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PluginZipIT {
  @TempDir static Path unpacked;
  private static Path plugin;

  @RegisterExtension final Stack stack = new Stack();

  @BeforeAll
  static void unpack() {
    Disk.unzip(Checkout.pluginZip(), unpacked);
    plugin = unpacked.resolve("kafka-connect-cdf-" + Checkout.VERSION);
  }

  @Test
  void hasConfluentHubsLayout() {
    assertThat(Disk.list(unpacked)).containsExactly(plugin);
    assertThat(names(plugin)).containsExactly("doc", "etc", "lib", "manifest.json");
    assertThat(plugin.resolve("doc/LICENSE")).isRegularFile();
    assertThat(plugin.resolve("doc/docs/configuration.md")).isRegularFile();
    assertThat(names(plugin.resolve("etc"))).isEqualTo(names(Checkout.EXAMPLES));
    JsonNode manifest = Json.parse(Disk.read(plugin.resolve("manifest.json")));
    assertThat(manifest.path("version").asText()).isEqualTo(Checkout.VERSION);
  }

  @Test
  void theLinksInItsManualHold() {
    assertThat(new Manual(plugin.resolve("doc")).brokenLinks()).isEmpty();
  }

  @Test
  void holdsNoKafkaLoggingOrTestClasses() throws IOException {
    List<Path> jars = Disk.list(plugin.resolve("lib"));
    assertThat(jars).isNotEmpty();
    for (Path jar : jars) {
      try (ZipFile classes = new ZipFile(jar.toFile())) {
        assertThat(classes.stream().map(ZipEntry::getName))
            .as(jar.getFileName().toString())
            .noneMatch(
                name ->
                    name.matches(
                        "(org/apache/(kafka|log4j|logging)|org/slf4j|ch/qos|org/junit"
                            + "|io/cdfconnect/(emulator|sandbox))/.*"));
      }
    }
  }

  /** The worker runs with plugin.discovery=service_load, so it knows only what manifests list. */
  @Test
  void itsServiceManifestsListTheElevenConnectors() {
    List<JsonNode> ours =
        stack
            .connect()
            .call("GET", "/connector-plugins", null)
            .valueStream()
            .filter(found -> found.path("class").asText().startsWith("io.cdfconnect."))
            .toList();

    assertThat(ours)
        .map(found -> found.path("class").asText())
        .containsExactlyInAnyOrderElementsOf(Connectors.ALL);
    assertThat(ours).map(found -> found.path("version").asText()).containsOnly(Checkout.VERSION);
  }

  @Test
  void holdsAnExampleForEveryConnectorThatTakesItsSecretFromTheEnvironment() {
    List<ConnectorConfig> examples =
        Disk.list(plugin.resolve("etc")).stream()
            .filter(file -> file.toString().endsWith(".json"))
            .map(ConnectorConfig::read)
            .toList();

    assertThat(examples).map(example -> example.get("connector.class")).containsAll(Connectors.ALL);
    assertThat(examples)
        .allSatisfy(
            example -> {
              assertThat(example.get("cdf.auth.client.secret")).startsWith("${env:");
              assertThat(example.config()).containsKeys("key.converter", "value.converter");
            });
  }

  private static List<String> names(Path folder) {
    return Disk.list(folder).stream().map(entry -> entry.getFileName().toString()).toList();
  }
}
