package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SandboxIT {
  @RegisterExtension final Stack stack = new Stack();

  @Test
  void aWorkersThreadsAndMBeansCanBeRead() {
    assertThat(stack.worker().threadDump()).contains("DistributedHerder");
    assertThat(stack.worker().mbeans("java.lang:type=Memory").get("java.lang:type=Memory"))
        .containsKey("HeapMemoryUsage.used");
  }
}
