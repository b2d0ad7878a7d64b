package io.cdfconnect.common.client;

import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Validation;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.auth.Registration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The emulator's token issuer, and a config that logs in there. */
final class IssuerFixture implements AfterEachCallback {
  final CdfEmulator emulator = CdfEmulator.start();
  final EmulatedProject project = emulator.newProject();
  final Registration registration = emulator.registration(project.login().clientId());
  final Map<String, String> props = new HashMap<>(project.connectorConfig());
  private final List<TaskRuntime> started = new ArrayList<>();

  CdfClient start() {
    TaskRuntime runtime = new TaskRuntime(MockCdf.DEFINITION, props);
    started.add(runtime);
    return runtime.client();
  }

  /** Makes a call to CDF for which the client needs a new token. */
  void logIn(CdfClient client) {
    project.login().expireTokens();
    client.send(CdfRequest.get("/timeseries"));
  }

  /** What validation says, by key. */
  Map<String, String> errors() {
    return Validation.validate(MockCdf.DEFINITION, props).configValues().stream()
        .filter(value -> !value.errorMessages().isEmpty())
        .collect(Collectors.toMap(ConfigValue::name, v -> String.join("\n", v.errorMessages())));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    started.forEach(TaskRuntime::close);
    emulator.close();
  }
}
