package io.cdfconnect.sink.events;

import io.cdfconnect.common.api.events.EventsApi;
import io.cdfconnect.common.api.project.DataSetsApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The events sink's keys and checks, and how its target is put together. */
public final class EventsSink implements SinkDefinition {
  static final String ON_MISSING_ASSET = "cdf.on.missing.asset";
  static final String METADATA_PREFIX = EventField.METADATA.key() + ".";

  /** What becomes of an event that names an asset which the project does not have. */
  enum OnMissingAsset {
    FAIL,
    DROP
  }

  @Override
  public Budget budget() {
    return EventsApi.BUDGET;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    MappingKeys.defineTemplate(
        def,
        MappingKeys.EXTERNAL_ID,
        "External id",
        "The event's external id. Without it, the sink takes the item's externalId, else ${coordinates}. Either"
            + " way a replayed message updates its event instead of making another.");
    for (EventField field : EventField.values()) {
      MappingKeys.defineTemplate(def, field.key(), field.displayName(), field.help());
    }
    MappingKeys.defineDataSet(def, "events");
    MappingKeys.group(def)
        .choice(ON_MISSING_ASSET, "On a missing asset", OnMissingAsset.FAIL)
        .define(
            "What to do when an event names an asset that the project does not have. fail: it is a"
                + " bad message. drop: the event is stored without that link, which is counted as a"
                + " skip.");
    UnknownFields.define(def);
    MappingKeys.defineOnNull(def);
    MappingKeys.defineReading(def);
    MappingKeys.defineTimestamps(def);
  }

  @Override
  public List<String> keyPrefixes() {
    return List.of(METADATA_PREFIX);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    InputKeys.checkCombinations(config, findings);
    config
        .originalsWithPrefix(METADATA_PREFIX, false)
        .forEach(
            (key, text) -> findings.check(key, () -> Template.VALIDATOR.ensureValid(key, text)));
  }

  /** Assets and data sets are looked up only once a message names one. */
  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return MappingKeys.dataSet(config) == null
        ? List.of(EventsApi.WRITE)
        : List.of(EventsApi.WRITE, DataSetsApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    findings.check(MappingKeys.DATA_SET, () -> dataSetId(config, client));
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    AbstractConfig config = runtime.config();
    EventsApi api = new EventsApi(runtime.client());
    LinkSettings links =
        new LinkSettings(
            Choices.get(config, ON_MISSING_ASSET, OnMissingAsset.class),
            runtime.isDryRun() ? null : dataSetId(config, runtime.client()));
    EventUpsertWriter upserts =
        runtime.shared(
            EventUpsertWriter.class,
            api,
            () -> new EventUpsertWriter(api, new EventLinks(runtime.client()), runtime.metrics()));
    EventDeleteWriter deletes = new EventDeleteWriter(api);
    MessageReader reader = new MessageReader(config, runtime.metrics());
    EventMapper mapper = new EventMapper(config, runtime.metrics(), links);
    return (record, out) ->
        reader.read(record, item -> out.add(item.isDelete() ? deletes : upserts, mapper.map(item)));
  }

  private static @Nullable Long dataSetId(AbstractConfig config, CdfClient client) {
    String externalId = MappingKeys.dataSet(config);
    return externalId == null
        ? null
        : new DataSetsApi(client).require(externalId, MappingKeys.DATA_SET);
  }
}
