package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.client.Message;
import java.util.List;

/** The pumps as nodes of a data model: created, patched, and one of them deleted. */
final class PumpsStep implements DemoStep {
  private static final String TOPIC = "plant.pumps";
  private static final String OUT = "cdf.instances";
  private static final String SPARE = "pump-spare";
  private static final String PUMP =
      """
      {"name":"Feed %s","state":"running","ratedFlow":120,"installed":"2019-05-14",\
      "station":"station-1"}""";

  @Override
  public String title() {
    return "Pumps: plant.pumps -> view plant:Pump/v1 -> cdf.instances";
  }

  @Override
  public List<String> examples() {
    return List.of("instances-source", "instances-sink");
  }

  @Override
  public void prepare(Plant plant) {
    PlantModel.pumps(plant.cdf());
  }

  @Override
  public void send(Plant plant) {
    Plant.PUMPS.forEach(pump -> plant.kafka().produce(TOPIC, pump, PUMP.formatted(pump)));
    plant.kafka().produce(TOPIC, SPARE, PUMP.formatted(SPARE));
    plant.kafka().produce(TOPIC, "pump-2", "{\"state\":\"stopped\"}");
    plant.kafka().produce(TOPIC, SPARE, null);
  }

  @Override
  public void verify(Plant plant, Account account) {
    account.check("no pump was refused", plant.settle("cdf-instances-sink", TOPIC).isEmpty());
    List<Message> returned =
        plant.readUntil(OUT, all -> stopped(all).size() == 1 && deletes(all) == 1);
    int pumps = Plant.PUMPS.size();

    account.count(
        "messages sent: 4 pumps, a patch and a tombstone",
        pumps + 3,
        plant.kafka().consume(TOPIC).size());
    account.count("nodes in CDF", pumps, plant.cdf().instances("plant:Pump/v1").size());
    account.count("patched pump back in Kafka, whole", 1, stopped(returned).size());
    for (Message patched : stopped(returned)) {
      account.sample("properties", patched.json().path("properties"));
      account.check("the patch kept the name", patched.text().contains("Feed pump-2"));
    }
    account.count("tombstone back in Kafka", 1, deletes(returned));
  }

  private static List<Message> stopped(List<Message> messages) {
    return messages.stream().filter(message -> message.text().contains("stopped")).toList();
  }

  private static long deletes(List<Message> messages) {
    return messages.stream().filter(Message::isTombstone).count();
  }
}
