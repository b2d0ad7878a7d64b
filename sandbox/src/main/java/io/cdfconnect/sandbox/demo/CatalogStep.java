package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The station's assets, and the time series that the readings have created. */
final class CatalogStep implements DemoStep {
  private static final String STATION = "station-1";

  @Override
  public String title() {
    return "Catalog: assets and time series -> cdf.catalog.assets, cdf.catalog.timeseries";
  }

  @Override
  public List<String> examples() {
    return List.of("catalog-source");
  }

  @Override
  public void prepare(Plant plant) {
    List<Map<String, String>> assets = new ArrayList<>();
    assets.add(Map.of("externalId", STATION, "name", "Pump station"));
    for (String pump : Plant.PUMPS) {
      assets.add(Map.of("externalId", pump, "name", pump, "parentExternalId", STATION));
    }
    plant.cdf().post("/assets", Json.text(Map.of("items", assets)));
  }

  @Override
  public void verify(Plant plant, Account account) {
    for (String resource : List.of("assets", "timeseries")) {
      int held = (int) plant.cdf().count(resource);
      List<Message> messages = plant.read("cdf.catalog." + resource, held);
      account.count(resource + " in Kafka, all that CDF holds", held, messages.size());
      messages.stream().limit(1).forEach(message -> account.sample("first", message.text()));
    }
  }
}
