package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.cli.Main;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.JavaProcess;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs what bin/sandbox runs once it has built: the script would rebuild the jars in use here. */
class DemoIT {
  @Test
  void theDemoChecksAllElevenConnectorsAndLeavesNoProcess(@TempDir Path folder) {
    JavaProcess demo = JavaProcess.start(JavaCommand.onOwnClasspath(Main.class, "demo"), folder);
    ProcessHandle handle = ProcessHandle.of(demo.pid()).orElseThrow();
    demo.await("the worker to start", () -> demo.log().text().contains("Posting"));
    List<ProcessHandle> children = handle.descendants().toList();

    demo.awaitSuccess();

    assertThat(demo.log().text())
        .contains("Posting 14 files", "900 points back in Kafka", "All counts are right.")
        .contains("2 failed reads among them", "null BadSensorFailure")
        .containsPattern("reason: .*timestamp.*soon");
    assertThat(children).hasSize(2).noneMatch(ProcessHandle::isAlive);
  }
}
