package io.cdfconnect.sink.datapoints;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sink.CdfDatapointsSinkConnector;
import io.cdfconnect.sink.SinkHarness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Datapoints sinks that write to a fresh emulated project, all stopped after the test. */
final class EmulatedSink implements AfterEachCallback {
  /** 2026-03-04T12:00:00Z, which {@code @} followed by a digit stands for in a message. */
  static final long T = 1772625600000L;

  static final long BAD = 0x8000_0000L;

  private final CdfEmulator emulator = CdfEmulator.start();
  private final List<SinkHarness> started = new ArrayList<>();

  final EmulatedProject project = emulator.newProject();

  /** The connection's keys, and these keys and values in turn. */
  Map<String, String> config(String... settings) {
    Map<String, String> config = project.connectorConfig();
    config.put("cdf.linger.ms", "5");
    for (int i = 0; i < settings.length; i += 2) {
      config.put(settings[i], settings[i + 1]);
    }
    return config;
  }

  SinkHarness start(String... settings) {
    SinkHarness sink = SinkHarness.start(new CdfDatapointsSinkConnector(), config(settings));
    started.add(sink);
    return sink;
  }

  /** Sends the messages through a new sink, and returns the reasons of its dead letters. */
  List<String> write(List<String> messages, String... settings) {
    return reasons(start(settings).send(messages.stream().map(EmulatedSink::json).toArray()));
  }

  List<String> write(String... messages) {
    return write(Arrays.asList(messages));
  }

  void createSeries(String externalId, boolean isString) {
    project.post(
        "/timeseries",
        json("{'items':[{'externalId':'%s','isString':%s}]}".formatted(externalId, isString)));
  }

  /** Drains the sink, and returns each dead letter as its offset and reason, in order. */
  static List<String> reasons(SinkHarness sink) {
    return sink.drain().deadLetters().stream()
        .sorted((a, b) -> Long.compare(a.offset(), b.offset()))
        .map(letter -> letter.offset() + ": " + letter.reason())
        .toList();
  }

  /** Turns single quotes into double ones, and {@code @3} into the time 3 ms after {@link #T}. */
  static String json(String text) {
    return text.replace('\'', '"').replace("@", Long.toString(T / 10));
  }

  static String reading(String externalId, long millisAfterT, String value) {
    return "{'externalId':'%s','timestamp':%d,'value':%s}"
        .formatted(externalId, T + millisAfterT, value);
  }

  static Datapoint point(long millisAfterT, Object value) {
    return point(millisAfterT, value, 0);
  }

  static Datapoint point(long millisAfterT, Object value, long status) {
    return new Datapoint(T + millisAfterT, value, status);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    started.forEach(SinkHarness::close);
    emulator.close();
  }
}
