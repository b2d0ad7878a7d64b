package io.cdfconnect.it.harness;

import static io.cdfconnect.sandbox.client.ConnectorConfig.DEAD_LETTER_TOPIC;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One test's share of the run's broker, workers and emulator: a fresh CDF project, and topic and
 * connector names of its own. Afterwards its connectors, topics and own workers are removed, and a
 * failure is reported with the tasks' traces and the end of the workers' logs.
 *
 * <pre>
 * &#64;RegisterExtension final Stack stack = new Stack();
 *
 * ConnectorConfig sink = stack.example("datapoints-sink").with("cdf.linger.ms", 10);
 * stack.start(sink);
 * stack.kafka().produce(sink.get("topics"), List.of(reading));
 * stack.awaitCommitted(sink);
 * assertThat(stack.cdf().datapoints("pump-1.flow")).hasSize(1);
 * assertThat(stack.deadLetters(sink)).isEmpty();
 * </pre>
 */
public final class Stack implements BeforeEachCallback, AfterEachCallback {
  private static final AtomicInteger tests = new AtomicInteger();

  private final String prefix = "t" + tests.incrementAndGet() + "-";
  private final List<String> started = new ArrayList<>();
  private ExtensionContext.Store ofRun;
  private Sandbox sandbox;
  private Journal journal;
  private Workers workers;
  private EmulatedProject cdf;

  @Override
  public void beforeEach(ExtensionContext context) {
    SharedSandbox shared = SharedSandbox.of(context);
    ofRun = context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL);
    sandbox = shared.sandbox();
    journal = shared.journal();
    workers = new Workers(shared);
    cdf = sandbox.emulator().newProject();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (cdf == null) {
      return;
    }
    try {
      context
          .getExecutionException()
          .ifPresent(failure -> failure.addSuppressed(new AssertionError(workers.describe())));
    } finally {
      workers.release();
      kafka().deleteTopics(kafka().topics().stream().filter(t -> t.startsWith(prefix)).toList());
      sandbox.emulator().removeProject(cdf.name());
    }
  }

  /** This test's project. */
  public EmulatedProject cdf() {
    return cdf;
  }

  public Sandbox sandbox() {
    return sandbox;
  }

  /** The exchanges with the emulator in the whole run; empty without the OpenAPI document. */
  public Journal journal() {
    return journal;
  }

  public KafkaClient kafka() {
    return sandbox.kafka();
  }

  /** The REST API of {@link #worker()}. */
  public ConnectClient connect() {
    return worker().connect();
  }

  /** The worker in use: the shared, ordinary one unless another was chosen. It may be killed. */
  public Worker worker() {
    return workers.current();
  }

  /** Switches to the shared worker that has exactly-once source support. */
  public Worker useExactlyOnceWorker() {
    return useSharedWorker("exactly-once", new WorkerOptions().exactlyOnce());
  }

  /** Switches to a worker that all tests naming it share, which saves each a start. */
  public Worker useSharedWorker(String name, WorkerOptions options) {
    return workers.useShared(name, options);
  }

  /** Switches to a worker, in a cluster of its own, that lasts for this test only. */
  public Worker useOwnWorker(WorkerOptions options) {
    return workers.useOwn(options);
  }

  /** Adds a worker to the cluster of {@link #worker()}, for this test only. */
  public Worker addWorker(WorkerOptions options) {
    return workers.add(options);
  }

  /** The run's one server of this type. The first test to ask starts it, and JUnit closes it. */
  public <T extends AutoCloseable> T shared(Class<T> type, Supplier<T> start) {
    return ofRun.getOrComputeIfAbsent(type, key -> start.get(), type);
  }

  /** What the worker has logged during this test. */
  public String log() {
    return workers.log().text();
  }

  /** This test's version of a topic or connector name. */
  public String name(String name) {
    return prefix + name;
  }

  /** Creates this test's version of a topic, and returns its name. */
  public String topic(String name, int partitions) {
    kafka().createTopic(name(name), partitions);
    return name(name);
  }

  /**
   * A file of config-examples, such as "datapoints-sink", aimed at this test's project. Its name
   * and all its topics become this test's versions: see {@link #name}. The datapoints sink writes
   * classic series until it is given a space.
   */
  public ConnectorConfig example(String file) {
    ConnectorConfig example = Checkout.exampleWithClassicSeries(file);
    ConnectorConfig config = example.named(name(example.name())).with(cdf.connectorConfig());
    if (!example.inputTopics().isEmpty()) {
      config =
          config.with(
              "topics", String.join(",", example.inputTopics().stream().map(this::name).toList()));
    }
    for (String key : List.of("topics.regex", "kafka.topic", DEAD_LETTER_TOPIC)) {
      if (example.config().containsKey(key)) {
        config = config.with(key, name(example.get(key)));
      }
    }
    return example.config().containsKey("kafka.topic") ? withOwnHeartbeats(config) : config;
  }

  /**
   * A sink such as "Datapoints" with only the connection and its topic set. Converters are the
   * worker's: text keys, and JSON values without schemas.
   */
  public ConnectorConfig sink(String kind, String topic) {
    return bare(kind + "-sink", "io.cdfconnect.sink.Cdf" + kind + "SinkConnector")
        .with("topics", topic);
  }

  /** The same for a source. Its heartbeats go to {@code name("heartbeats")}. */
  public ConnectorConfig source(String kind, String topic) {
    return withOwnHeartbeats(
        bare(kind + "-source", "io.cdfconnect.source.Cdf" + kind + "SourceConnector")
            .with("kafka.topic", topic));
  }

  /** The keys that send a sink's bad messages to a topic of this test, with their reasons. */
  public Map<String, String> deadLettering() {
    return Map.of(
        "errors.tolerance",
        "all",
        DEAD_LETTER_TOPIC,
        name("dead-letters"),
        "errors.deadletterqueue.topic.replication.factor",
        "1",
        "errors.deadletterqueue.context.headers.enable",
        "true");
  }

  /** What a sink's dead-letter topic holds now. Call {@link #awaitCommitted} first. */
  public List<DeadLetter> deadLetters(ConnectorConfig sink) {
    return kafka().deadLetters(sink.get(DEAD_LETTER_TOPIC));
  }

  /** Creates a sink's missing topics and the connectors, and waits until all their tasks run. */
  public void start(ConnectorConfig... connectors) {
    for (ConnectorConfig connector : connectors) {
      create(connector);
    }
    for (ConnectorConfig connector : connectors) {
      connect().awaitRunning(connector.name());
      started.add(connector.name());
    }
  }

  /** Creates a connector that is expected to fail, and returns the stack trace when it has. */
  public String startAndAwaitFailure(ConnectorConfig connector) {
    create(connector);
    return connect().awaitFailure(connector.name());
  }

  /** Awaitility with a generous deadline, giving up at once if a started connector fails. */
  public ConditionFactory await() {
    return Awaitility.await()
        .atMost(Wait.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(200))
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .failFast("A connector has failed", this::anyFailed);
  }

  /** Waits until a sink has committed all that its topics hold. */
  public void awaitCommitted(ConnectorConfig sink) {
    for (String topic : sink.inputTopics()) {
      await()
          .alias("the lag on " + topic)
          .until(() -> kafka().lag(sink.name(), topic), n -> n == 0);
    }
  }

  private void create(ConnectorConfig connector) {
    ConnectClient connect = connect();
    kafka().ensureTopics(connector.inputTopics(), 1);
    kafka().ensureDeadLetterTopic(connector);
    connect.create(connector);
  }

  private boolean anyFailed() {
    return worker().isAlive()
        && started.stream()
            .anyMatch(name -> connect().status(name).flatMap(s -> s.failure()).isPresent());
  }

  private ConnectorConfig bare(String name, String connectorClass) {
    return new ConnectorConfig(name(name), cdf.connectorConfig())
        .with("connector.class", connectorClass);
  }

  private ConnectorConfig withOwnHeartbeats(ConnectorConfig source) {
    return source.with("cdf.heartbeat.topic", name("heartbeats"));
  }
}
