package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.it.harness.JmxExporter;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an operator sees of a running task, in JMX, in Prometheus and in CDF. */
class MonitoringIT {
  private static final String GOOD =
      "{\"externalId\":\"pump-1.flow\",\"timestamp\":1766000000000,\"value\":1}";
  private static final String BAD =
      "{\"externalId\":\"pump-1.flow\",\"timestamp\":\"soon\",\"value\":1}";

  private static final Pattern METRIC = Pattern.compile("(cdf|kafka)_connect_\\w+");

  @RegisterExtension final Stack stack = new Stack();

  private Map<String, String> metrics(ConnectorConfig connector) {
    String name = "io.cdfconnect:type=task-metrics,connector=" + connector.name() + ",task=0";
    return stack.worker().mbeans(name).values().stream().findFirst().orElse(Map.of());
  }

  private JsonNode runs() {
    return stack.cdf().get("/extpipes/runs?externalId=kafka").path("items");
  }

  @Test
  void metricsTellWhatHappenedAndARefusedReportStopsNoData() throws IOException {
    JmxExporter exporter = new JmxExporter();
    stack.useOwnWorker(new WorkerOptions().jvmFlag(exporter.jvmFlag()));
    stack.cdf().post("/timeseries", "{\"items\":[{\"externalId\":\"pump-1.flow\"}]}");
    stack.cdf().faults().add(Fault.status(429).on("/timeseries/data").times(2));
    ConnectorConfig sink =
        stack
            .example("datapoints-sink")
            .without("cdf.buffer.bytes")
            .with("cdf.extraction.pipeline", "missing");
    ConnectorConfig source =
        stack
            .example("datapoints-source")
            .without("cdf.filter")
            .with("cdf.time.series", "pump-1.flow");
    stack.start(sink, source);
    stack.kafka().consume(stack.name("heartbeats"), 1);

    stack.kafka().produce(sink.get("topics"), "key", null);
    stack.kafka().produce(sink.get("topics"), List.of(GOOD, BAD));
    stack.awaitCommitted(sink);
    stack.kafka().consume(source.get("kafka.topic"), 1);

    assertThat(metrics(sink))
        .containsAllEntriesOf(
            Map.of(
                "items", "1", "dead-letters", "1", "skips", "1", "throttles", "2", "retries", "2"))
        .containsEntry("buffer-bytes", "0")
        .containsEntry("buffer-capacity-bytes", "33554432")
        .doesNotContainEntry("bytes-sent", "0")
        .containsKeys("requests", "request-latency-ms", "seconds-since-last-success");
    assertThat(metrics(source))
        .containsEntry("items", "1")
        .doesNotContainEntry("bytes-received", "0")
        .containsKey("source-lag-seconds");
    assertThat(stack.log()).contains("Could not report to extraction pipeline missing");
    assertExported(exporter.scrape(), sink);

    stack.connect().delete(sink.name());
    stack.await().until(() -> metrics(sink).isEmpty());
  }

  private static void assertExported(Map<String, Double> samples, ConnectorConfig sink) {
    List<String> names = samples.keySet().stream().map(s -> s.replaceAll("\\{.*", "")).toList();
    for (String file : List.of("alerts.yaml", "dashboard.json")) {
      String text = Disk.read(Checkout.EXAMPLES.resolve("monitoring").resolve(file));
      assertThat(METRIC.matcher(text).results().map(MatchResult::group))
          .as(file)
          .isNotEmpty()
          .isSubsetOf(names);
    }
    // The rules take any attribute that they do not list as a gauge for a counter.
    assertThat(names.stream().filter(name -> name.matches("cdf_connect_.*_total")).distinct())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Counter.values())
                .map(counter -> "cdf_connect_" + counter.name().toLowerCase(Locale.ROOT) + "_total")
                .toList());
    String task = "{connector=\"" + sink.name() + "\",task=\"0\"}";
    assertThat(samples)
        .containsEntry("cdf_connect_throttles_total" + task, 2.0)
        .containsEntry("cdf_connect_buffer_capacity_bytes" + task, 33554432.0)
        .containsEntry("kafka_connect_deadletterqueue_produce_requests_total" + task, 1.0)
        .containsEntry(
            "kafka_connect_connector_task_status" + task.replace(",", ",status=\"running\","), 1.0)
        .containsKey("kafka_connect_sink_records_lag_max" + task);
  }

  @Test
  void anExtractionPipelineHearsThatATaskRunsAndWhyItFailed() {
    long dataSet =
        stack
            .cdf()
            .post("/datasets", "{\"items\":[{\"externalId\":\"plant\"}]}")
            .at("/items/0/id")
            .asLong();
    stack
        .cdf()
        .post(
            "/extpipes",
            "{\"items\":[{\"externalId\":\"kafka\",\"name\":\"Kafka\",\"dataSetId\":"
                + dataSet
                + "}]}");
    ConnectorConfig sink =
        stack.example("datapoints-sink").with("cdf.extraction.pipeline", "kafka");
    stack.start(sink);
    stack.await().until(() -> runs().findValuesAsText("status").contains("seen"));

    stack.cdf().login().deny("timeSeriesAcl:WRITE");
    stack.kafka().produce(sink.get("topics"), List.of(GOOD));

    assertThat(stack.connect().awaitFailure(sink.name()))
        .contains("timeSeriesAcl:WRITE", "x-request-id");
    assertThat(runs().at("/0/status").asText()).isEqualTo("failure");
    assertThat(runs().at("/0/message").asText()).contains("timeSeriesAcl:WRITE");
    assertThat(stack.deadLetters(sink)).isEmpty();
  }
}
