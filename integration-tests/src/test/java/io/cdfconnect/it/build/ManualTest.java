package io.cdfconnect.it.build;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.io.Disk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  @Test
  void everyLinkLeadsToAFileAndHeadingThatExist() {
    assertThat(new Manual(Checkout.ROOT).brokenLinks()).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path root) {
    Disk.write(root.resolve("README.md"), "[good](docs/more/a.md#cdfs-limits) [bad](docs/b.md)");
    Disk.write(
        root.resolve("docs/more/a.md"),
        """
        ## CDF's limits
        [good](../../README.md) [bad](#comment)
        ```sh
        # comment
        ```
        """);

    assertThat(new Manual(root).brokenLinks())
        .containsExactly("README.md: docs/b.md", "a.md: #comment");
  }
}
