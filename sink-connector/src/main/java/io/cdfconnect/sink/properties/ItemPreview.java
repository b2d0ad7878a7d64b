package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.spi.Preview;

/** Shows an encoded instance or record, with its properties listed by view or container. */
public final class ItemPreview {
  private ItemPreview() {}

  public static Preview of(String action, byte[] encoded) {
    ObjectNode item = Preview.decode(encoded);
    JsonNode sources = item.remove("sources");
    if (sources != null) {
      ObjectNode properties = item.putObject("properties");
      sources.forEach(each -> properties.set(name(each.path("source")), each.path("properties")));
    }
    return new Preview(action, item);
  }

  private static String name(JsonNode source) {
    String version = source.has("version") ? "/" + source.path("version").asText() : "";
    return InstanceId.of(source) + version;
  }
}
