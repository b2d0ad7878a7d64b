package io.cdfconnect.sink.instances;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.properties.ConfiguredModel;
import io.cdfconnect.sink.properties.ItemJson;
import io.cdfconnect.sink.properties.NodeIds;
import io.cdfconnect.sink.properties.PropertyMapper;
import io.cdfconnect.sink.properties.PropertyMapper.Encoded;
import io.cdfconnect.sink.properties.PropertyMapper.Mode;
import io.cdfconnect.sink.spi.RecordMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;

/** Turns messages into writes of nodes and edges. */
final class InstancesMapper implements RecordMapper {
  private final MessageReader reader;
  private final Identity identity;
  private final HeadReader heads;
  private final PropertyMapper properties;
  private final List<InstanceType> typesHeld;
  private final ItemJson itemJson = new ItemJson();
  private final ConfiguredModel model;
  private final DisjointSources disjointSources;
  private final InstancesWriter applies;
  private final InstancesWriter deletes;

  InstancesMapper(TaskRuntime runtime) {
    InstancesConfig config = new InstancesConfig(runtime.config());
    InstancesApi.Apply how = config.apply();
    reader = new MessageReader(runtime.config(), runtime.metrics());
    identity = new Identity(runtime.config(), NodeIds.MAX_EXTERNAL_ID);
    heads = new HeadReader(config);
    properties =
        new PropertyMapper(
            runtime,
            config.definitionIds(),
            how.replace() ? Mode.REPLACE : Mode.PATCH,
            (item, field) -> identity.uses(item, field) || heads.uses(item, field));
    config.requireWritable(properties.definitions());
    typesHeld = InstancesConfig.typesHeld(properties.definitions());

    model = ConfiguredModel.of(runtime.config(), config.definitionIds());
    disjointSources = runtime.shared(DisjointSources.class, "", DisjointSources::new);
    applies = InstancesWriter.of(runtime, how);
    deletes = InstancesWriter.of(runtime, null);
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    reader.read(record, item -> map(item, out));
  }

  private void map(Item item, Writes out) {
    InstanceKey key =
        new InstanceKey(
            heads.instanceType(item, typesHeld, properties.definitions()),
            new InstanceId(identity.space(item), identity.externalId(item)));
    if (item.isDelete()) {
      byte[] json = itemJson.encode(key.id(), new Head(key.type(), Map.of()));
      out.add(deletes, new InstanceWrite(key, json, true, List.of(), List.of(), model));
    } else {
      out.add(applies, write(item, key));
    }
  }

  private InstanceWrite write(Item item, InstanceKey key) {
    if (key.type() == InstanceType.NODE) {
      heads.requireNoEnds(item, properties);
    }
    boolean takesType = heads.takesTypeField(item, key.type(), properties);
    Head head = heads.read(item, key, takesType);
    Encoded encoded = properties.encode(item, key.id(), takesType ? HeadReader.TYPE : null, head);

    List<InstanceKey> references = new ArrayList<>();
    head.nodes().values().forEach(node -> references.add(new InstanceKey(InstanceType.NODE, node)));
    encoded.targets().forEach(node -> references.add(new InstanceKey(InstanceType.NODE, node)));
    List<Object> fixed =
        head.nodes().isEmpty() ? encoded.fixed() : List.of(head.nodes(), encoded.fixed());
    if (!disjointSources.admit(properties.definitions())) {
      fixed = List.of(model.ids(), fixed);
    }
    return new InstanceWrite(key, encoded.json(), false, references, fixed, model);
  }
}
