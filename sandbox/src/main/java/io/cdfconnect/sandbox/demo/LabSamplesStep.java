package io.cdfconnect.sandbox.demo;

import static java.util.stream.Collectors.toMap;

import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Oil samples from the pumps, with more digits than a double holds. */
final class LabSamplesStep implements DemoStep {
  private static final String TOPIC = "plant.lab-samples";
  private static final int SAMPLES = 12;

  private final Map<String, String> samples = new TreeMap<>();

  LabSamplesStep() {
    for (int i = 0; i < SAMPLES; i++) {
      samples.put(
          "sample-" + (101 + i),
          "{\"pump\":\"%s\",\"viscosity\":%d.10,\"barcode\":%d000000000000000001}"
              .formatted(Plant.PUMPS.get(i % Plant.PUMPS.size()), 40 + i, 101 + i));
    }
  }

  @Override
  public String title() {
    return "Lab samples: plant.lab-samples -> RAW -> cdf.raw";
  }

  @Override
  public List<String> examples() {
    return List.of("raw-source", "raw-sink");
  }

  /** The sink would create the table, but the source starts before the first row is sent. */
  @Override
  public void prepare(Plant plant) {
    plant
        .cdf()
        .post(
            "/raw/dbs/plant/tables?ensureParent=true", "{\"items\":[{\"name\":\"lab-samples\"}]}");
  }

  @Override
  public void send(Plant plant) {
    plant
        .kafka()
        .produce(
            samples.entrySet().stream()
                .map(sample -> KafkaClient.record(TOPIC, sample.getKey(), sample.getValue())));
  }

  @Override
  public void verify(Plant plant, Account account) {
    account.check("no sample was refused", plant.settle("cdf-raw-sink", TOPIC).isEmpty());
    List<Message> returned = plant.read("cdf.raw", SAMPLES);

    account.count("messages sent", SAMPLES, plant.kafka().consume(TOPIC).size());
    account.count("rows in CDF", SAMPLES, plant.cdf().count("rows"));
    account.count("rows back in Kafka", SAMPLES, returned.size());
    returned.stream().limit(1).forEach(message -> account.sample("first", message.text()));
    account.check(
        "every row came back under its key with every digit",
        returned.stream()
            .collect(toMap(Message::key, m -> m.json().path("columns").asText(), (a, b) -> b))
            .equals(samples));
  }
}
