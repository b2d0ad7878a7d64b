package io.cdfconnect.it.debezium;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Guards the settings whose effect only {@link RealDebeziumIT} shows, in builds without it. */
class RecipeConvertersTest {
  @ParameterizedTest
  @ValueSource(strings = {"debezium-sink", "debezium/instances-sink", "debezium/raw-sink"})
  void noSinkLetsJsonConverterTurnNanIntoZero(String file) {
    assertThat(Checkout.example("recipes/" + file).get("value.converter"))
        .endsWith(".ByteArrayConverter");
  }

  @Test
  void debeziumSendsNullAndNanAsTheyAre() {
    assertThat(Checkout.example("recipes/debezium/postgres-source").config())
        .containsEntry("value.converter.replace.null.with.default", "false")
        .containsEntry("decimal.handling.mode", "string");
  }
}
