package io.cdfconnect.sink.routes;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

class DelegationTest {
  /**
   * A default method that a wrapper leaves out compiles, and would silently skip the sink's own.
   */
  @Test
  void theWrappersPassOnEveryMethod() {
    assertThat(RoutingMapper.class.getMethods()).noneMatch(Method::isDefault);
    assertThat(RoutedSink.class.getMethods())
        .filteredOn(Method::isDefault)
        .extracting(Method::getName)
        .containsOnly("configDef");
  }
}
