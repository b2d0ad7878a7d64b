package io.cdfconnect.it.build;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.cdfconnect.emulator.EmulatorMain;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.JavaProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of docker-compose.yml without a Docker engine. */
class ComposeFileIT {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)}");

  private static JsonNode services;

  @RegisterExtension final Stack stack = new Stack();

  @BeforeAll
  static void read() throws IOException {
    services =
        new YAMLMapper()
            .readTree(Disk.read(Checkout.ROOT.resolve("docker-compose.yml")))
            .path("services");
  }

  @Test
  void everyPortIsPublishedOnLoopbackOnly() {
    assertThat(all("ports")).hasSize(4).allMatch(port -> port.startsWith("127.0.0.1:"));
  }

  @Test
  void everyMountedFolderExistsAfterABuild() {
    assertThat(all("volumes").filter(volume -> volume.startsWith("./")))
        .map(volume -> Checkout.ROOT.resolve(volume.substring(0, volume.indexOf(':'))))
        .isNotEmpty()
        .allSatisfy(folder -> assertThat(folder).isNotEmptyDirectory());
  }

  @Test
  void connectHasEveryVariableThatTheExamplesRead() {
    List<String> variables =
        Stream.of(Checkout.EXAMPLES, Checkout.EXAMPLES.resolve("avro"))
            .flatMap(folder -> Disk.list(folder).stream())
            .filter(
                file ->
                    file.toString().endsWith("-sink.json")
                        || file.toString().endsWith("-source.json"))
            .flatMap(file -> VARIABLE.matcher(Disk.read(file)).results())
            .map(match -> match.group(1))
            .toList();

    assertThat(variables).isNotEmpty().allMatch(services.at("/connect/environment")::has);
  }

  /** Runs the emulator from the jars that its container mounts, but on a free loopback port. */
  @Test
  void theEmulatorsCommandServesTheLoginThatConnectIsGiven(@TempDir Path folder) {
    Disk.unzip(Checkout.pluginZip(), folder);
    List<Path> classpath =
        List.of(
            Checkout.ROOT.resolve("emulator/target/*"),
            folder.resolve("kafka-connect-cdf-" + Checkout.VERSION + "/lib/*"));
    String port = Integer.toString(Ports.free());
    String command = services.at("/emulator/command/2").asText();
    String main = EmulatorMain.class.getName();
    String options =
        command
            .substring(command.indexOf(main) + main.length())
            .strip()
            .replace("0.0.0.0", Ports.LOOPBACK)
            .replace("8090", port);
    JavaProcess emulator =
        JavaProcess.start(
            new JavaCommand(
                classpath, JavaCommand.QUICK_START, Map.of(), main, List.of(options.split(" "))),
            folder.resolve("emulator"));
    try {
      emulator.await("the emulator", () -> emulator.log().text().contains("CDF emulator at"));
      ConnectorConfig sink = Checkout.exampleWithClassicSeries("datapoints-sink");
      for (Map.Entry<String, String> key : Sandbox.VARIABLES.entrySet()) {
        String value = services.at("/connect/environment/" + key.getValue()).asText();
        sink = sink.with(key.getKey(), value.replace("8090", port));
      }

      assertThat(stack.connect().validate(sink)).isEmpty();
      assertThat(stack.connect().validate(sink.with("cdf.auth.client.secret", "wrong")))
          .isNotEmpty();
    } finally {
      emulator.kill();
    }
  }

  private static Stream<String> all(String key) {
    return services
        .valueStream()
        .flatMap(service -> service.path(key).valueStream())
        .map(JsonNode::asText);
  }
}
