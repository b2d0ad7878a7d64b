package io.cdfconnect.source.records;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.models.RecordsApi;
import io.cdfconnect.common.api.models.StreamsApi;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.properties.SyncCursors;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * The feed of the records source. It reads the changes to one stream, which CDF offers as a single
 * partition.
 */
public final class RecordsFeed implements Feed {
  @Override
  public String name() {
    return "records";
  }

  @Override
  public Kind kind() {
    return Kind.CURSOR;
  }

  @Override
  public Budget budget() {
    return RecordsApi.QUERY_IMMUTABLE;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Records");
    ModelKeys.streamKey(group).define("The stream to follow.");
    ModelKeys.containersKey(group)
        .required()
        .define(
            "The containers to read; a record with no value in any of them is left out. With"
                + " several, each field is named `<container>_<property>`. Changing them counts as"
                + " a gap.");
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return List.of(config.getString(ModelKeys.STREAM));
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    ModelKeys.requireAtMostContainers(config, RecordsApi.MAX_SYNC_CONTAINERS);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(RecordsApi.READ, StreamsApi.READ, ModelsApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    boolean containersFit =
        findings.check(
            ModelKeys.CONTAINERS,
            () ->
                ModelKeys.requireForRecords(
                    new ModelsApi(client).definitions(ModelKeys.containers(config))));
    findings.check(
        ModelKeys.STREAM,
        () -> {
          RecordStream stream = new StreamsApi(client).get(config.getString(ModelKeys.STREAM));
          if (containersFit) {
            RecordsApi api = new RecordsApi(client, stream);
            SyncCursors.tryFilter(
                config,
                findings,
                () -> api.syncSince(StreamPartition.sync(config, stream), "1m-ago", 1));
          }
        });
  }

  @Override
  public List<? extends FeedPartition> partitions(FeedContext context) {
    return context.share(topicParts(context.config())).stream()
        .map(stream -> new StreamPartition(context, stream))
        .toList();
  }

  @Override
  public void checkPosition(Position position) {
    boolean pinned = position.number(StreamPartition.SINCE).isPresent();
    if (position.text(SyncCursors.CURSOR).isEmpty() && !pinned) {
      throw new IllegalArgumentException("it needs \"cursor\", or a time to start at in \"since\"");
    }
  }
}
