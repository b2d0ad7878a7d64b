package io.cdfconnect.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.Artifacts;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.io.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import java.util.stream.Collectors;

/** Prometheus's JMX exporter as a worker's agent, with the rules from config-examples. */
public final class JmxExporter {
  private final String address = Ports.LOOPBACK + ":" + Ports.free();

  public String jvmFlag() {
    return "-javaagent:%s=%s:%s"
        .formatted(
            Artifacts.of("jmx-exporter", "1.0.1").get(0),
            address,
            Checkout.EXAMPLES.resolve("monitoring/jmx-exporter.yaml"));
  }

  /** Each sample's value, by its name and labels. */
  public Map<String, Double> scrape() throws IOException {
    try (InputStream in = URI.create("http://" + address + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .collect(
              Collectors.toMap(
                  line -> line.substring(0, line.lastIndexOf(' ')),
                  line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
    }
  }
}
