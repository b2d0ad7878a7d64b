package io.cdfconnect.it.harness;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports.Binding;
import io.cdfconnect.sandbox.Broker;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Ports;
import java.util.Locale;
import org.testcontainers.kafka.KafkaContainer;

/** The broker in Docker, for {@code -Dsandbox.broker=testcontainers}. */
final class ContainerBroker implements Broker {
  private static final int CONTAINER_PORT = 9092;

  private final KafkaContainer container =
      new KafkaContainer("apache/kafka:" + Checkout.KAFKA_VERSION);

  private ContainerBroker() {
    SETTINGS.forEach(
        (key, value) ->
            container.addEnv("KAFKA_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
    // Left to itself, Docker publishes on all interfaces, and on another port after a restart.
    PortBinding binding =
        new PortBinding(
            Binding.bindIpAndPort(Ports.LOOPBACK, Ports.free()), ExposedPort.tcp(CONTAINER_PORT));
    container.withCreateContainerCmdModifier(
        command -> command.getHostConfig().withPortBindings(binding));
  }

  static Broker start() {
    ContainerBroker broker = new ContainerBroker();
    broker.container.start();
    return broker;
  }

  @Override
  public String bootstrapServers() {
    return container.getBootstrapServers();
  }

  @Override
  public void awaitReady() {
    try (KafkaClient kafka = new KafkaClient(bootstrapServers())) {
      // The client retries until the broker answers.
      kafka.topics();
    }
  }

  @Override
  public void restart() {
    container.getDockerClient().restartContainerCmd(container.getContainerId()).exec();
    awaitReady();
  }

  @Override
  public void close() {
    container.stop();
  }
}
