package io.cdfconnect.sink.records;

import io.cdfconnect.common.api.models.RecordsApi.Operation;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.model.ContainerId;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.properties.ConfiguredModel;
import io.cdfconnect.sink.properties.ItemJson;
import io.cdfconnect.sink.properties.NodeIds;
import io.cdfconnect.sink.properties.PropertyMapper;
import io.cdfconnect.sink.spi.RecordMapper;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;

/** Turns messages into writes to one stream. */
final class RecordsMapper implements RecordMapper {
  private static final MappingLog log = new MappingLog(RecordsMapper.class);

  private final String streamId;
  private final boolean mutable;
  private final ConfiguredModel model;
  private final MessageReader reader;
  private final Identity identity;
  private final PropertyMapper properties;
  private final ItemJson itemJson = new ItemJson();
  private final RecordsWriter writes;
  private final RecordsWriter deletes;

  RecordsMapper(TaskRuntime runtime, RecordStream stream, Operation operation) {
    List<ContainerId> containers = ModelKeys.containers(runtime.config());
    mutable = stream.mutable();
    reader = new MessageReader(runtime.config(), runtime.metrics());
    identity = new Identity(runtime.config(), NodeIds.MAX_EXTERNAL_ID);
    properties =
        new PropertyMapper(runtime, containers, PropertyMapper.Mode.RECORD, identity::uses);
    ModelKeys.requireForRecords(properties.definitions());

    streamId = stream.externalId();
    model = ConfiguredModel.of(runtime.config(), containers);
    writes = RecordsWriter.of(runtime, stream, operation);
    deletes = RecordsWriter.of(runtime, stream, Operation.DELETE);
    if (!mutable) {
      log.warn(
          "The stream {} is immutable: CDF may discard a record whose properties equal an earlier"
              + " one's, whatever its id. If equal messages can be separate facts, map"
              + " ${coordinates} to a property with cdf.property.<name>.",
          stream.externalId());
    }
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    reader.read(record, item -> map(item, out));
  }

  private void map(Item item, Writes out) {
    InstanceId id =
        new InstanceId(
            identity.space(item),
            mutable ? identity.externalId(item) : identity.externalIdOrCoordinates(item));
    RecordWrite.Key key = new RecordWrite.Key(streamId, id);
    if (item.isDelete()) {
      out.add(deletes, new RecordWrite(key, itemJson.encode(id, json -> {}), true, model));
    } else {
      byte[] encoded = properties.encode(item, id, null, json -> {}).json();
      out.add(writes, new RecordWrite(key, encoded, false, model));
    }
  }
}
