package io.cdfconnect.it.build;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.io.Disk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ConfigurationReferenceTest {
  private static final Path PAGE = Checkout.ROOT.resolve("docs/configuration.md");
  private static final String REGENERATE =
      "./mvnw test -Dquick -Dtest=ConfigurationReferenceTest -Dregenerate";

  @Test
  void thePageSaysWhatTheConnectorsDefine() throws ReflectiveOperationException {
    String expected = ConfigurationReference.render(REGENERATE);
    if (Boolean.getBoolean("regenerate")) {
      Disk.write(PAGE, expected);
    }

    assertThat(PAGE)
        .as("docs/configuration.md is stale. Regenerate it with: " + REGENERATE)
        .usingCharset("UTF-8")
        .hasContent(expected);
  }
}
