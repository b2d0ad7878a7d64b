package io.cdfconnect.source.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ListApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.list.ListFeed;
import io.cdfconnect.source.list.ResourceListing;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * The feed of the catalog source. It reads assets, and the metadata of time series, files and
 * sequences.
 */
public final class CatalogFeed implements ListFeed {
  private static final String RESOURCES = "cdf.resources";

  @Override
  public String name() {
    return "catalog";
  }

  @Override
  public Budget budget() {
    return ListApi.BUDGET;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Catalog");
    group
        .key(RESOURCES, ConfigDef.Type.LIST, "Resources")
        .required()
        .oneOf(new Choices(CatalogResource.ALL.stream().map(CatalogResource::name).toList()))
        .define("What to read. Each resource goes to a topic of its own.");
    ListFeed.defineSettle(group);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    JsonNode filter = SourceKeys.filter(config).orElse(null);
    List<CatalogResource> resources = resources(config);
    if (filter == null || resources.stream().allMatch(r -> r.kind().hasAdvancedQueries())) {
      return;
    }
    if (resources.size() > 1) {
      findings.add(
          SourceKeys.FILTER,
          "files take a plain filter and the other resources an advanced one, so no filter suits"
              + " both; read files with a connector of their own");
    } else if (filter.has(ListApi.UPDATED)) {
      findings.add(
          SourceKeys.FILTER,
          "the connector sets %s itself; use %s to leave out older files"
              .formatted(ListApi.UPDATED, SourceKeys.START));
    }
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return resources(config).stream().map(resource -> resource.kind().read()).toList();
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    for (CatalogResource resource : resources(config)) {
      ResourceListing.checkLive(config, client, resource.kind(), RESOURCES, findings);
    }
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return resources(config).stream().map(CatalogResource::name).toList();
  }

  @Override
  public List<ResourceListing> listings(FeedContext context) {
    JsonNode filter = context.filter().orElse(null);
    return context.share(resources(context.config())).stream()
        .map(
            resource ->
                new ResourceListing(
                    new ListApi(context.client(), resource.kind(), filter), resource::values))
        .toList();
  }

  private static List<CatalogResource> resources(AbstractConfig config) {
    List<String> named = config.getList(RESOURCES);
    return CatalogResource.ALL.stream()
        .filter(resource -> named.stream().anyMatch(resource.name()::equalsIgnoreCase))
        .toList();
  }
}
