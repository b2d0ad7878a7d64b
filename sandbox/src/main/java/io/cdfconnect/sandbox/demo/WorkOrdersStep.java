package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A work order for each pump that is opened and then closed, and one for a pump that is not. */
final class WorkOrdersStep implements DemoStep {
  private static final String TOPIC = "plant.work-orders";

  private record Opened(
      String externalId, String type, String startTime, List<String> assetExternalIds) {
    static String on(String pump) {
      return Json.text(new Opened("wo-" + pump, "repair", "2026-01-01T08:00:00Z", List.of(pump)));
    }
  }

  private final List<String> messages = new ArrayList<>();

  WorkOrdersStep() {
    Plant.PUMPS.forEach(pump -> messages.add(Opened.on(pump)));
    messages.add(Opened.on("pump-9"));
    for (String pump : Plant.PUMPS) {
      messages.add(
          Json.text(Map.of("externalId", "wo-" + pump, "endTime", "2026-01-01T11:30:00Z")));
    }
  }

  @Override
  public String title() {
    return "Work orders: plant.work-orders -> events -> cdf.events";
  }

  @Override
  public List<String> examples() {
    return List.of("events-source", "events-sink");
  }

  @Override
  public void send(Plant plant) {
    plant.kafka().produce(TOPIC, messages);
  }

  @Override
  public void verify(Plant plant, Account account) {
    int orders = Plant.PUMPS.size();
    List<DeadLetter> refused = plant.settle("cdf-events-sink", TOPIC);
    List<Message> closed =
        closed(plant.readUntil("cdf.events", returned -> closed(returned).size() >= orders));

    account.count("messages sent", messages.size(), plant.kafka().consume(TOPIC).size());
    account.sample("first", messages.get(0));
    account.count(
        "events in CDF, each opened and then closed", orders, plant.cdf().count("events"));
    account.count("closed events back in Kafka", orders, closed.size());
    closed.stream().limit(1).forEach(message -> account.sample("first", message.text()));
    account.check(
        "every event came back with its pump",
        closed.stream()
            .allMatch(m -> m.key().equals("wo-" + m.json().at("/assetExternalIds/0").asText())));
    account.count("dead letter", 1, refused.size());
    refused.forEach(account::deadLetter);
  }

  /** An order may also come back as it was while open, if the source looked at that moment. */
  private static List<Message> closed(List<Message> messages) {
    return messages.stream().filter(message -> message.json().hasNonNull("endTime")).toList();
  }
}
