package io.cdfconnect.sink.properties;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.sink.CdfSinkConnector;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.SinkHarness.DeadLetter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A records or instances sink on a fresh project with the space {@code plant}. JSON is given with
 * single quotes, and settings as {@code key=value}; an empty value removes the key.
 */
public final class ModelSink implements AfterEachCallback {
  private final CdfEmulator emulator = CdfEmulator.start();
  public final EmulatedProject project = emulator.newProject();
  public final ModelBuilder model = new ModelBuilder(project, "plant");

  private final Supplier<CdfSinkConnector> connectors;
  private final Map<String, String> config = project.connectorConfig();
  private SinkHarness task;
  private int reported;

  public ModelSink(Supplier<CdfSinkConnector> connectors, String... settings) {
    this.connectors = connectors;
    set("cdf.linger.ms=20", "cdf.space=plant").set(settings);
  }

  /** Changes the config; the next message starts a new task. */
  public ModelSink set(String... settings) {
    stop();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      config.compute(parts[0], (key, old) -> parts[1].isEmpty() ? null : parts[1]);
    }
    return this;
  }

  public SinkHarness task() {
    if (task == null) {
      task = SinkHarness.start(connectors.get(), config);
    }
    return task;
  }

  /** Sends the messages in one poll, and returns the reasons of their dead letters, in order. */
  public List<String> write(String... messages) {
    task().send(Arrays.stream(messages).map(ModelSink::text).toArray());
    return settle();
  }

  public List<String> writeKeyed(String key, String message) {
    task().sendKeyed(text(key), message == null ? null : text(message));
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

  /** Sends the messages, and returns what fails the task. */
  public String failure(String... messages) {
    return task().failureAfter(() -> write(messages)).getMessage();
  }

  public Map<String, String> validate() {
    return connectors.get().validate(config).configValues().stream()
        .filter(value -> !value.errorMessages().isEmpty())
        .collect(toMap(ConfigValue::name, value -> String.join("\n", value.errorMessages())));
  }

  public void post(String path, String item) {
    project.post(path, text("{'items':[" + item + "]}"));
  }

  /** The instances of a view or container in {@code plant}, by external id. */
  public Map<String, JsonNode> instances(String source) {
    return project.instances("plant:" + source).stream()
        .collect(toMap(item -> item.get("externalId").asText(), item -> item));
  }

  public static JsonNode json(String singleQuoted) {
    return Json.parseWithDoubles(text(singleQuoted).getBytes(StandardCharsets.UTF_8));
  }

  private static String text(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  private void stop() {
    if (task != null) {
      task.close();
    }
    task = null;
    reported = 0;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    stop();
    emulator.close();
  }
}
