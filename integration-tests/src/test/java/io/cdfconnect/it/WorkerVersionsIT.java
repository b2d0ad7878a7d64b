package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerVersionsIT {
  @RegisterExtension final Stack stack = new Stack();

  @ParameterizedTest
  @ValueSource(strings = {"3.6.2", "3.9.2", "4.4.0"})
  void theSameZipMakesARoundTrip(String version) {
    if (!version.equals(Checkout.KAFKA_VERSION)) {
      stack.useOwnWorker(new WorkerOptions().kafkaVersion(version));
    }
    assertThat(stack.connect().version()).isEqualTo(version);
    ConnectorConfig source = stack.example("datapoints-source");
    ConnectorConfig sink = stack.example("datapoints-sink");
    stack.start(source, sink);
    stack
        .await()
        .until(() -> !stack.cdf().get("/timeseries/subscriptions").path("items").isEmpty());

    stack
        .kafka()
        .produce(
            sink.get("topics"),
            "pump-1.flow",
            "{\"externalId\":\"pump-1.flow\",\"timestamp\":1767254400000,\"value\":118.5}");
    stack.awaitCommitted(sink);

    assertThat(stack.cdf().datapoints("pump-1.flow"))
        .containsExactly(new Datapoint(1767254400000L, 118.5, 0));
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(stack.kafka().consume(source.get("kafka.topic"), 1))
        .map(message -> message.json().path("value").asDouble())
        .containsExactly(118.5);
  }
}
