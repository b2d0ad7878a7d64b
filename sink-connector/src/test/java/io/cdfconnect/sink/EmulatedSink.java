package io.cdfconnect.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.sink.SinkHarness.DeadLetter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A real sink task that writes to a fresh emulated project, which has the space {@code plant}.
 * Register it with {@code @RegisterExtension}.
 *
 * <p>Messages are JSON with single quotes. Settings are {@code key=value}, and an empty value
 * removes the key. {@link #task()} gives finer control, such as rebalances and committed offsets.
 */
public final class EmulatedSink implements AfterEachCallback {
  /** 2026-03-04T12:00:00Z. In a message, {@code @3} stands for the time 3 ms after it. */
  public static final long T = 1772625600000L;

  private final CdfEmulator emulator = CdfEmulator.start();
  public final EmulatedProject project = emulator.newProject();
  public final ModelBuilder model = new ModelBuilder(project, "plant");

  /** The config of the next task to start. */
  public final Map<String, String> config = project.connectorConfig();

  private final Supplier<CdfSinkConnector> connectors;
  private final List<SinkHarness> started = new ArrayList<>();
  private final LogCapture log = new LogCapture();
  private SinkHarness task;
  private int reported;

  private EmulatedSink(Supplier<CdfSinkConnector> connectors, String... settings) {
    this.connectors = connectors;
    set("name=" + project.name(), "cdf.linger.ms=20").set(settings);
  }

  public static EmulatedSink datapoints(String... settings) {
    return new EmulatedSink(CdfDatapointsSinkConnector::new, "cdf.linger.ms=5").set(settings);
  }

  public static EmulatedSink events(String... settings) {
    return new EmulatedSink(CdfEventsSinkConnector::new, settings);
  }

  public static EmulatedSink raw(String... settings) {
    return new EmulatedSink(CdfRawSinkConnector::new, "cdf.raw.database=db").set(settings);
  }

  public static EmulatedSink instances(String... settings) {
    return new EmulatedSink(CdfInstancesSinkConnector::new, "cdf.space=plant").set(settings);
  }

  public static EmulatedSink records(String... settings) {
    return new EmulatedSink(CdfRecordsSinkConnector::new, "cdf.space=plant").set(settings);
  }

  /** Changes the config and stops the task, so that the next message starts a new one. */
  public EmulatedSink set(String... settings) {
    if (task != null && started.remove(task)) {
      task.close();
    }
    task = null;
    config.keySet().retainAll(with(settings).keySet());
    config.putAll(with(settings));
    return this;
  }

  /** The running task, which is started if there is none. */
  public SinkHarness task() {
    return task == null ? start() : task;
  }

  /** Starts another task, with settings for it alone. Earlier tasks run on. */
  public SinkHarness start(String... settings) {
    task = SinkHarness.start(connectors.get(), with(settings));
    started.add(task);
    reported = 0;
    return task;
  }

  /** Sends the messages in one poll, and returns the reasons of their dead letters, in order. */
  public List<String> write(String... messages) {
    task().send(Arrays.stream(messages).map(EmulatedSink::json).toArray());
    return settle();
  }

  /**
   * Sends the messages through a new task with these settings, and returns its {@link #reasons}.
   */
  public List<String> write(List<String> messages, String... settings) {
    return reasons(start(settings).send(messages.stream().map(EmulatedSink::json).toArray()));
  }

  /** Sends any records in one poll. Their offsets must rise within each partition. */
  public List<String> write(SinkRecord... records) {
    task().put(List.of(records));
    return settle();
  }

  /** Sends one message with a key. A null message is a tombstone. */
  public List<String> writeKeyed(String key, String message) {
    task().sendKeyed(json(key), message == null ? null : json(message));
    return settle();
  }

  /** Waits for all that was sent, and returns the reasons of the new dead letters. */
  public List<String> settle() {
    List<DeadLetter> all = task().drain().deadLetters();
    List<DeadLetter> fresh = all.subList(reported, all.size());
    reported = all.size();
    return fresh.stream()
        .sorted(Comparator.comparingLong(DeadLetter::offset))
        .map(DeadLetter::reason)
        .toList();
  }

  /** Drains a task, and returns each of its dead letters as offset and reason, in order. */
  public static List<String> reasons(SinkHarness task) {
    return task.drain().deadLetters().stream()
        .sorted(Comparator.comparingLong(DeadLetter::offset))
        .map(letter -> letter.offset() + ": " + letter.reason())
        .toList();
  }

  /** Sends the messages, and returns the text of what fails the task. */
  public String failure(String... messages) {
    return task().failureAfter(() -> write(messages)).getMessage();
  }

  /** A metric of the newest task by its JMX name, such as {@code skips}. */
  public long metric(String name) {
    return task().metric(name);
  }

  /** The warnings that the connector has logged during this test. */
  public List<String> warnings() {
    return logged("WARN");
  }

  /** What the connector has logged at this level during this test. */
  public List<String> logged(String level) {
    return log.messages(level);
  }

  /** Validates the config with these settings added, and returns the errors by key. */
  public Map<String, String> validate(String... settings) {
    return connectors.get().validate(with(settings)).configValues().stream()
        .filter(value -> !value.errorMessages().isEmpty())
        .collect(toMap(ConfigValue::name, value -> String.join("\n", value.errorMessages())));
  }

  /** Posts one item, or several with commas between them, to the project. */
  public void post(String path, String item) {
    project.post(path, json("{'items':[" + item + "]}"));
  }

  public void createSeries(String externalId, boolean isString) {
    post("/timeseries", "{'externalId':'%s','isString':%s}".formatted(externalId, isString));
  }

  /** The instances of a view or container in {@code plant}, by external id. */
  public Map<String, JsonNode> instancesOf(String source) {
    return project.instances("plant:" + source).stream()
        .collect(toMap(item -> item.get("externalId").asText(), item -> item));
  }

  /** Turns single quotes into double ones, and {@code @3} into the time 3 ms after {@link #T}. */
  public static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"').replaceAll("@(?=\\d)", Long.toString(T / 10));
  }

  public static JsonNode tree(String singleQuoted) {
    return Json.parseWithDoubles(json(singleQuoted).getBytes(UTF_8));
  }

  private Map<String, String> with(String... settings) {
    Map<String, String> changed = new HashMap<>(config);
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      changed.compute(parts[0], (key, old) -> parts[1].isEmpty() ? null : parts[1]);
    }
    return changed;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    started.forEach(SinkHarness::close);
    emulator.close();
    log.close();
  }
}
