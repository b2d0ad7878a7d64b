package io.cdfconnect.source.instances;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.model.ViewId;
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
 * The feed of the instances source. It reads the changes to nodes or edges, with one partition for
 * each view.
 */
public final class InstancesFeed implements Feed {
  @Override
  public String name() {
    return "instances";
  }

  @Override
  public Kind kind() {
    return Kind.CURSOR;
  }

  @Override
  public Budget budget() {
    return InstancesApi.QUERY;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    InstancesConfig.define(def);
  }

  @Override
  public String topicVariable() {
    return "view";
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return new InstancesConfig(config).views().stream().map(ViewId::externalId).toList();
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    new InstancesConfig(config).checkCombinations(findings);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(InstancesApi.READ, ModelsApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    InstancesConfig own = new InstancesConfig(config);
    ModelsApi models = new ModelsApi(client);
    for (String space : own.spaces()) {
      findings.check(InstancesConfig.SPACES, () -> models.requireSpace(space));
    }
    for (ViewId view : own.views()) {
      InstancesApi.Sync sync = own.sync(view, SyncMode.NO_BACKFILL, false);
      findings.check(
          InstancesConfig.VIEWS,
          () -> {
            own.requireReadable(models.definitions(List.of(view)).get(0));
            SyncCursors.tryFilter(
                config, findings, () -> new InstancesApi(client).sync(sync, null, 1, false));
          });
    }
  }

  @Override
  public List<? extends FeedPartition> partitions(FeedContext context) {
    InstancesConfig config = new InstancesConfig(context.config());
    return context.share(config.views()).stream()
        .map(view -> new ViewPartition(context, config, view))
        .toList();
  }

  @Override
  public void checkPosition(Position position) {
    position.text(SyncCursors.CURSOR);
    position.number(ViewPartition.NEWEST_SENT);
    position.flag(ViewPartition.BACKFILLING);
    position.flag(ViewPartition.ACCEPT_EXPIRED);
    SyncMode.of(position);
  }
}
