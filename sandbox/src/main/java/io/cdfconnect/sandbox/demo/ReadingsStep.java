package io.cdfconnect.sandbox.demo;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A reading a second from each of the pumps' sensors, and one message with no usable time. */
final class ReadingsStep implements DemoStep {
  private static final String TOPIC = "plant.readings";
  private static final String SPACE = "plant";
  private static final Instant START = Instant.parse("2026-01-01T08:00:00Z");
  private static final int SECONDS = 100;
  private static final List<Sensor> SENSORS =
      List.of(new Sensor("pressure", 4.2), new Sensor("temperature", 61), new Sensor("flow", 118));
  private static final String BAD_MESSAGE =
      "{\"externalId\":\"pump-2.flow\",\"timestamp\":\"soon\",\"value\":117.5}";

  private record Sensor(String name, double usual) {}

  /** As the sink takes it with no mapping. */
  private record Reading(String externalId, String timestamp, double value) {
    static Reading of(JsonNode point) {
      return new Reading(
          point.path("instanceId").path("externalId").asText(),
          Instant.ofEpochMilli(point.path("timestamp").asLong()).toString(),
          point.path("value").asDouble());
    }
  }

  private final List<Reading> readings = new ArrayList<>();

  ReadingsStep() {
    for (int second = 0; second < SECONDS; second++) {
      for (String pump : Plant.PUMPS) {
        for (Sensor sensor : SENSORS) {
          double value = sensor.usual() * (1 + Math.sin(readings.size()) / 50);
          readings.add(
              new Reading(
                  pump + "." + sensor.name(),
                  START.plusSeconds(second).toString(),
                  Math.round(value * 100) / 100.0));
        }
      }
    }
  }

  @Override
  public String title() {
    return "Readings: plant.readings -> time series -> cdf.datapoints";
  }

  @Override
  public List<String> examples() {
    return List.of("datapoints-source", "datapoints-sink");
  }

  @Override
  public void prepare(Plant plant) {
    plant.cdf().post("/models/spaces", Json.text(Map.of("items", List.of(Map.of("space", SPACE)))));
  }

  @Override
  public void send(Plant plant) {
    plant.awaitSubscription("plant-readings");
    List<String> messages =
        readings.stream().map(Json::text).collect(Collectors.toCollection(ArrayList::new));
    messages.add(messages.size() / 2, BAD_MESSAGE);
    plant.kafka().produce(TOPIC, messages);
  }

  @Override
  public void verify(Plant plant, Account account) {
    List<DeadLetter> refused = plant.settle("cdf-datapoints-sink", TOPIC);
    List<Message> returned = plant.read("cdf.datapoints", readings.size());
    Set<String> series = readings.stream().map(Reading::externalId).collect(toSet());

    account.count("messages sent", readings.size() + 1, plant.kafka().consume(TOPIC).size());
    account.sample("first", Json.text(readings.get(0)));
    account.count(
        "points in CDF, in " + series.size() + " series that the sink created",
        readings.size(),
        series.stream().mapToInt(id -> plant.cdf().datapoints(SPACE, id).size()).sum());
    account.count("points back in Kafka", readings.size(), returned.size());
    returned.stream().limit(1).forEach(message -> account.sample("first", message.text()));
    account.check(
        "every point came back with its series, time and value",
        returned.stream()
            .map(m -> Reading.of(m.json()))
            .collect(toSet())
            .equals(Set.copyOf(readings)));
    account.count("dead letter", 1, refused.size());
    refused.forEach(account::deadLetter);
  }
}
