package io.cdfconnect.sandbox.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.io.Wait;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JavaProcessTest {
  @TempDir Path folder;

  /** Holds a port for as long as it lives. */
  public static final class Child {
    private Child() {}

    public static void main(String[] args) throws IOException, InterruptedException {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("shut down")));
      try (ServerSocket socket =
          new ServerSocket(Integer.parseInt(args[0]), 1, InetAddress.getLoopbackAddress())) {
        System.out.println("listening on " + socket.getLocalPort());
        new CountDownLatch(1).await();
      }
    }
  }

  public static final class Parent {
    private Parent() {}

    public static void main(String[] args) throws InterruptedException {
      JavaProcess child = startChild(args[0], Path.of("child").toAbsolutePath());
      System.out.println("started " + child.pid());
      new CountDownLatch(1).await();
    }
  }

  private static JavaProcess startChild(String port, Path folder) {
    JavaProcess child = JavaProcess.start(JavaCommand.onOwnClasspath(Child.class, port), folder);
    child.await("the child", () -> child.log().text().contains("listening"));
    return child;
  }

  @Test
  void aChildEndsWhenItsParentIsKilled() {
    int port = Ports.free();
    JavaProcess parent =
        JavaProcess.start(JavaCommand.onOwnClasspath(Parent.class, Integer.toString(port)), folder);
    parent.await("the parent", () -> parent.log().text().contains("started"));
    assertThat(Ports.isFree(port)).isFalse();

    parent.kill();

    assertThat(Wait.atMost(Wait.PATIENCE, () -> Ports.isFree(port))).isTrue();
  }

  @Test
  void terminateRunsShutdownHooksAndKillDoesNot() {
    JavaProcess terminated = startChild("0", folder.resolve("terminated"));
    JavaProcess killed = startChild("0", folder.resolve("killed"));

    terminated.terminate();
    killed.kill();

    assertThat(terminated.log().text()).contains("shut down");
    assertThat(killed.log().text()).doesNotContain("shut down");
  }

  @Test
  void aLiveProcessShowsItsThreadsMBeansAndCpuTime() {
    JavaProcess child = startChild("0", folder);

    assertThat(child.jcmd("Thread.print")).contains("sandbox-tether");
    assertThat(child.mbeans("java.lang:type=Memory").get("java.lang:type=Memory"))
        .containsKey("HeapMemoryUsage.used");
    assertThat(child.cpuTime()).isPositive();
    child.kill();
  }

  @Test
  void waitingOnAProcessThatDiesFailsWithItsOutput() {
    assertThatThrownBy(() -> startChild("not-a-port", folder))
        .hasMessageContaining("ended with code 1")
        .hasMessageContaining("NumberFormatException");
  }
}
