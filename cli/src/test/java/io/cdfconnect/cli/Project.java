package io.cdfconnect.cli;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A fresh emulated project for one test, and the configs and runs that aim at it. */
public final class Project implements AfterEachCallback {
  public final CdfEmulator emulator = CdfEmulator.start();
  public final EmulatedProject cdf = emulator.newProject();

  public Path config(Path folder, String connector, String... lines) {
    Stream<String> login = cdf.connectorConfig().entrySet().stream().map(Object::toString);
    return Run.config(
        folder, connector, Stream.concat(login, Stream.of(lines)).toArray(String[]::new));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    emulator.close();
  }
}
