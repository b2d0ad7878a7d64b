package io.cdfconnect.sandbox.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Disk;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The sample messages of Kepware and OPC UA, each of which has a failed read. */
final class GatewaysStep implements DemoStep {
  private static final List<String> FORMATS = List.of("kepware", "opcua-pubsub");
  private static final Set<String> POINTS =
      Set.of(
          "station-1.plc.Flow 2026-03-04T12:00:00Z 118.5 Good",
          "station-1.plc.Flow 2026-03-04T12:00:01Z 0.0 Bad",
          "station-1.plc.Running 2026-03-04T12:00:00Z 1.0 Good",
          "station-1.7.Level 2026-03-04T12:00:00Z 3.25 Good",
          "station-1.7.Mode 2026-03-04T12:00:01Z auto Good",
          "station-1.7.Temperature 2026-03-04T12:00:00Z null BadSensorFailure");

  @Override
  public String title() {
    return "Gateways: plant.kepware, plant.opcua-pubsub -> time series -> cdf.station";
  }

  @Override
  public List<String> examples() {
    return List.of("formats/station-source", "formats/kepware-sink", "formats/opcua-pubsub-sink");
  }

  @Override
  public void send(Plant plant) {
    plant.awaitSubscription("station-readings");
    for (String format : FORMATS) {
      plant.kafka().produce("plant." + format, List.of(sample(format)));
    }
  }

  @Override
  public void verify(Plant plant, Account account) {
    List<DeadLetter> refused = new ArrayList<>();
    for (String format : FORMATS) {
      String topic = "plant." + format;
      refused.addAll(plant.settle("cdf-" + format + "-sink", topic));
      account.count(
          "message read with cdf.input.format=" + format, 1, plant.kafka().consume(topic).size());
      account.sample("message", sample(format));
    }
    List<String> returned =
        plant.read("cdf.station", POINTS.size()).stream().map(GatewaysStep::describe).toList();
    List<String> failed = returned.stream().filter(point -> point.contains(" Bad")).toList();

    account.count("points through CDF and back in Kafka", POINTS.size(), returned.size());
    account.count("failed reads among them, marked Bad", FORMATS.size(), failed.size());
    failed.forEach(point -> account.sample("point", point));
    account.check(
        "every point came back with its series, time, value and status",
        Set.copyOf(returned).equals(POINTS));
    account.check("no message was refused", refused.isEmpty());
    refused.forEach(account::deadLetter);
  }

  private static String sample(String format) {
    return Disk.read(Checkout.EXAMPLES.resolve("formats/" + format + "-message.json")).strip();
  }

  private static String describe(Message message) {
    JsonNode point = message.json();
    return String.join(
        " ",
        point.path("externalId").asText(),
        Instant.ofEpochMilli(point.path("timestamp").asLong()).toString(),
        point.path(point.path("isString").asBoolean() ? "stringValue" : "value").asText(),
        point.at("/status/symbol").asText("Good"));
  }
}
