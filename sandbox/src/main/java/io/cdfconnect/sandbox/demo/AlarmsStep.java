package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.client.Message;
import java.util.List;
import java.util.stream.IntStream;

/** The pumps' alarms as records of an immutable stream. */
final class AlarmsStep implements DemoStep {
  private static final String TOPIC = "plant.alarms";
  private static final int ALARMS = 30;
  private static final String ALARM =
      """
      {"pump":"%s","raisedAt":"2026-01-01T08:%02d:00Z","severity":"%s",\
      "text":"Vibration above limit"}""";

  @Override
  public String title() {
    return "Alarms: plant.alarms -> stream plant-alarms -> cdf.records";
  }

  @Override
  public List<String> examples() {
    return List.of("records-source", "records-sink");
  }

  @Override
  public void prepare(Plant plant) {
    PlantModel.alarms(plant.cdf(), false);
  }

  @Override
  public void send(Plant plant) {
    plant.kafka().produce(TOPIC, IntStream.range(0, ALARMS).mapToObj(AlarmsStep::alarm).toList());
  }

  @Override
  public void verify(Plant plant, Account account) {
    account.check("no alarm was refused", plant.settle("cdf-records-sink", TOPIC).isEmpty());
    List<Message> returned = plant.read("cdf.records", ALARMS);

    account.count("messages sent", ALARMS, plant.kafka().consume(TOPIC).size());
    account.count("records in CDF", ALARMS, plant.cdf().records("plant-alarms").size());
    account.count("records back in Kafka", ALARMS, returned.size());
    returned.stream()
        .limit(1)
        .forEach(message -> account.sample("properties", message.json().path("properties")));
  }

  private static String alarm(int minute) {
    String pump = Plant.PUMPS.get(minute % Plant.PUMPS.size());
    return ALARM.formatted(pump, minute, minute % 10 == 0 ? "high" : "low");
  }
}
