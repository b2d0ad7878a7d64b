package io.cdfconnect.source.list;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ListApi;
import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.SourceKeys;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.data.Struct;

/**
 * Lists events, or one resource type of the catalog, through CDF's list endpoint.
 *
 * @param values gives the value of each item of a page, in order
 */
public record ResourceListing(ListApi api, Function<List<JsonNode>, List<Struct>> values)
    implements Listing<JsonNode> {

  /** Tries the access to a resource, with a fault going on {@code key}, and then the filter. */
  public static void checkLive(
      AbstractConfig config,
      CdfClient client,
      ListedResource resource,
      String key,
      Findings findings) {
    JsonNode filter = SourceKeys.filter(config).orElse(null);
    if (findings.check(key, () -> new ListApi(client, resource, null).probe()) && filter != null) {
      findings.check(SourceKeys.FILTER, () -> new ListApi(client, resource, filter).probe());
    }
  }

  @Override
  public Map<String, String> name() {
    return Map.of("resource", resource());
  }

  @Override
  public String resource() {
    return api.resource().toString();
  }

  @Override
  public boolean sorted() {
    return api.resource().hasAdvancedQueries();
  }

  @Override
  public int maxLimit() {
    return ListApi.MAX_LIMIT;
  }

  @Override
  public int maxSplits() {
    return Math.min(ListApi.MAX_PARTITIONS, api.client().concurrency(ListApi.BUDGET));
  }

  @Override
  public long askTime() {
    return api.probe();
  }

  @Override
  public ListPage<JsonNode> read(ListSplit split, int limit) {
    return api.list(split.window(), split.partition(), split.cursor(), limit);
  }

  @Override
  public List<ListedItem> convert(List<JsonNode> items) {
    List<Struct> structs = values.apply(items);
    return IntStream.range(0, items.size())
        .mapToObj(i -> item(items.get(i), structs.get(i)))
        .toList();
  }

  @Override
  public List<ListSplit> split(TimeWindow window, int splits) {
    return IntStream.rangeClosed(1, splits)
        .mapToObj(part -> new ListSplit(window, part + "/" + splits, null))
        .toList();
  }

  @Override
  public OptionalLong count(TimeWindow window) {
    return api.count(window);
  }

  private static ListedItem item(JsonNode item, Struct value) {
    long id = item.path("id").asLong();
    String externalId = item.path("externalId").textValue();
    return new ListedItem(
        id,
        item.path(ListApi.UPDATED).asLong(),
        item.hashCode(),
        Change.of(externalId == null ? Long.toString(id) : externalId, value));
  }
}
