package io.cdfconnect.it.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.process.Tool;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Checks the emulator with a client that we did not write. Cognite's JavaScript SDK fills one
 * project, the connectors copy it to another, and the SDK reads the copy.
 */
@EnabledIfSystemProperty(
    named = JavaScriptSdkIT.FOLDER,
    matches = ".+",
    disabledReason = "needs Node.js and the Maven profile js-sdk")
class JavaScriptSdkIT {
  static final String FOLDER = "cdf.js.sdk";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void sourcesReadWhatTheSdkWroteAndTheSdkReadsWhatSinksWrote() {
    EmulatedProject origin = stack.cdf();
    EmulatedProject copy = stack.sandbox().emulator().newProject();
    sdk("define", origin);
    sdk("define", copy);
    sdk("write", origin);
    sdk("expectWritten", origin);

    Mirror mirror = new Mirror(stack, copy);
    mirror.start(Map.of());
    sdk("expectWritten", copy);
    Map.of("assets", "site", "timeseries", "flow", "files", "manual", "sequences", "log")
        .forEach(
            (resource, id) ->
                stack
                    .kafka()
                    .consumeUntil(
                        mirror.topic(resource),
                        all -> all.stream().map(Message::key).anyMatch(id::equals)));

    sdk("change", origin);
    sdk("expectChanged", copy);
  }

  private static void sdk(String step, EmulatedProject project) {
    ProcessBuilder node =
        new ProcessBuilder("node", "plant.mjs", step)
            .directory(Path.of(System.getProperty(FOLDER)).toFile());
    node.environment().put("CDF_CONFIG", Json.tree(project.connectorConfig()).toString());
    assertThat(Tool.run(node)).contains(step + " passed");
  }
}
