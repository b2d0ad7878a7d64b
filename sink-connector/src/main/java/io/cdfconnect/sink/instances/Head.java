package io.cdfconnect.sink.instances;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.sink.properties.ItemJson;
import io.cdfconnect.sink.properties.NodeIds;
import java.io.IOException;
import java.util.Map;

/**
 * What an instance has besides its id and its properties.
 *
 * @param nodes its {@code type}, {@code startNode} and {@code endNode}, as far as it has them
 */
record Head(InstanceType instanceType, Map<String, InstanceId> nodes) implements ItemJson.Rest {
  @Override
  public void write(JsonGenerator json) throws IOException {
    json.writeStringField("instanceType", instanceType.cdfName());
    for (Map.Entry<String, InstanceId> node : nodes.entrySet()) {
      json.writeFieldName(node.getKey());
      NodeIds.write(json, node.getValue());
    }
  }
}
