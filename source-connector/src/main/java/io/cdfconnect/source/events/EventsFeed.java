package io.cdfconnect.source.events;

import static io.cdfconnect.common.api.ListedResource.EVENTS;

import io.cdfconnect.common.api.ListApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.list.ListFeed;
import io.cdfconnect.source.list.ResourceListing;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The feed of the events source. It reads a project's events as they are created and updated. */
public final class EventsFeed implements ListFeed {
  static final String ADD_EXTERNAL_IDS = "cdf.add.external.ids";

  @Override
  public String name() {
    return "events";
  }

  @Override
  public Budget budget() {
    return ListApi.BUDGET;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Events");
    ListFeed.defineSettle(group);
    group
        .key(ADD_EXTERNAL_IDS, ConfigDef.Type.BOOLEAN, "Add external ids")
        .byDefault(true)
        .define(
            "Whether to fill in `assetExternalIds` and `dataSetExternalId`, which a copy to another"
                + " project needs. It takes assetsAcl:READ and datasetsAcl:READ.");
  }

  /** The rights to look up ids are needed only once an event has an asset or a data set. */
  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(EVENTS.read());
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    ResourceListing.checkLive(config, client, EVENTS, ConnectionKeys.PROJECT, findings);
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return List.of(EVENTS.toString());
  }

  @Override
  public List<ResourceListing> listings(FeedContext context) {
    ListApi api = new ListApi(context.client(), EVENTS, context.filter().orElse(null));
    return List.of(
        new ResourceListing(
            api,
            context.config().getBoolean(ADD_EXTERNAL_IDS)
                ? new EventValues(context)::withExternalIds
                : EventValues::plain));
  }
}
