package io.cdfconnect.common.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstanceIdTest {
  @Test
  void anExternalIdKeepsItsColons() {
    assertThat(InstanceId.parse("plant:pi:1")).isEqualTo(new InstanceId("plant", "pi:1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "plant", "plant:", ":pump"})
  void bothPartsAreRequired(String text) {
    assertThatThrownBy(() -> InstanceId.parse(text)).hasMessageContaining("space:externalId");
  }
}
