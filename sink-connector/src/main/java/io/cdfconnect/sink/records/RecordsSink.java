package io.cdfconnect.sink.records;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.models.RecordsApi;
import io.cdfconnect.common.api.models.RecordsApi.Operation;
import io.cdfconnect.common.api.models.StreamsApi;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MappingKeys.OnDelete;
import io.cdfconnect.sink.properties.PropertyKeys;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The records sink's keys and their checks. */
public final class RecordsSink implements SinkDefinition {
  private enum WriteMode {
    AUTO,
    INGEST,
    UPSERT
  }

  @Override
  public Budget budget() {
    return RecordsApi.INGEST;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Records");
    ModelKeys.streamKey(group).define("The stream to write to. It must exist.");
    ModelKeys.containersKey(group)
        .required()
        .define("The containers whose properties the records have.");
    group
        .choice(PropertyKeys.WRITE_MODE, "Write mode", WriteMode.AUTO)
        .define(
            "upsert: a record replaces the whole of the one with its id. ingest: it is added, but"
                + " on a mutable stream an id that exists keeps its record. auto: upsert on a"
                + " mutable stream, ingest on an immutable one.");
    PropertyKeys.define(
        def,
        "The record's external id. Without it, the item's `externalId`; else, on a mutable stream,"
            + " the key's or the key itself, and on an immutable one `${coordinates}`.");
  }

  @Override
  public List<String> keyPrefixes() {
    return List.of(PropertyKeys.PROPERTY_PREFIX);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    PropertyKeys.checkCombinations(config, findings);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(RecordsApi.WRITE, StreamsApi.READ, ModelsApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    String id = config.getString(ModelKeys.STREAM);
    findings.check(
        ModelKeys.STREAM,
        () -> operation(config, findings.once(RecordStream.class, id, lookup(id, client))));
    findings.check(
        ModelKeys.CONTAINERS,
        () -> {
          ModelsApi models = new ModelsApi(client);
          List<Definition> containers = models.definitions(ModelKeys.containers(config));
          ModelKeys.requireForRecords(containers);
          PropertyKeys.checkLive(config, models, containers, findings);
        });
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    String id = runtime.config().getString(ModelKeys.STREAM);
    RecordStream stream = runtime.shared(RecordStream.class, id, lookup(id, runtime.client()));
    return new RecordsMapper(runtime, stream, operation(runtime.config(), stream));
  }

  /** CDF allows only a few of these a second, so routes to one stream share the answer. */
  private static Supplier<RecordStream> lookup(String stream, CdfClient client) {
    return () -> new StreamsApi(client).get(stream);
  }

  /** How records are written to this stream. Throws if the config asks what it cannot do. */
  private static Operation operation(AbstractConfig config, RecordStream stream) {
    WriteMode mode = Choices.get(config, PropertyKeys.WRITE_MODE, WriteMode.class);
    if (stream.mutable()) {
      return mode == WriteMode.INGEST ? Operation.INGEST : Operation.UPSERT;
    }
    String immutable = "the stream " + stream.externalId() + " is immutable, so ";
    if (mode == WriteMode.UPSERT) {
      throw new KeyException(
          PropertyKeys.WRITE_MODE, immutable + "it takes no upserts; use ingest or auto");
    }
    if (MappingKeys.onDelete(config) == OnDelete.DELETE) {
      throw new KeyException(
          MappingKeys.ON_DELETE, immutable + "it takes no deletes; use ignore or fail");
    }
    return Operation.INGEST;
  }
}
