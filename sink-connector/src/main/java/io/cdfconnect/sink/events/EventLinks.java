package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.ASSET_IDS;
import static io.cdfconnect.sink.events.EventField.DATA_SET_ID;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.ByIdsApi;
import io.cdfconnect.common.api.LookupCache;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.events.EventsSink.OnMissingAsset;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives events the numeric ids of their assets and data set. This happens as a request is made, so
 * that one lookup serves a thousand messages.
 */
final class EventLinks {
  private static final Pattern ID = Pattern.compile("\\b\\d{1,16}\\b");

  private final String project;
  private final LookupCache<String, Long> assets;
  private final LookupCache<String, Long> dataSets;

  EventLinks(CdfClient client) {
    this.project = client.project();
    this.assets = new LookupCache<>(ByIdsApi.assets(client)::ids, client::now);
    this.dataSets = new LookupCache<>(ByIdsApi.dataSets(client)::ids, client::now);
  }

  /** Links the items of one request, and keeps what CDF's refusals of it say is missing. */
  final class Attempt {
    private final Set<Long> missingAssets = new HashSet<>();
    private final Set<Long> missingDataSets = new HashSet<>();

    /** Drafts of the items whose links can be made. The others are refused in {@code reply}. */
    List<LinkedEvent> drafts(List<BatchItem<EventWrite>> items, Reply<EventWrite> reply) {
      Set<String> assetNames = new HashSet<>();
      Set<String> dataSetNames = new HashSet<>();
      for (BatchItem<EventWrite> item : items) {
        // Writes are merged only when their links are the same.
        ObjectNode fields = item.last().fields();
        fields.path(ASSET_IDS.field()).forEach(link -> addName(link, assetNames));
        addName(fields.path(DATA_SET_ID.field()), dataSetNames);
      }
      Map<String, Long> assetIds = assets.getAll(assetNames);
      Map<String, Long> dataSetIds = dataSets.getAll(dataSetNames);
      List<LinkedEvent> drafts = new ArrayList<>(items.size());
      for (BatchItem<EventWrite> item : items) {
        ObjectNode fields = Json.object();
        item.writes().forEach(write -> MetadataEntries.fold(fields, write.fields()));
        try {
          linkDataSet(fields, dataSetIds);
          drafts.add(
              new LinkedEvent(item, fields, linkAssets(fields, assetIds, item.last().links())));
        } catch (BadMessageException e) {
          reply.with(item, Outcome.Kind.REFUSED.because(e.getMessage()));
        }
      }
      return drafts;
    }

    /**
     * Whether a refusal names assets or data sets that were not known to be missing. One that was
     * looked up earlier may since have been made anew, so it is looked up again.
     */
    boolean learnFrom(CdfError error, List<BatchItem<EventWrite>> sent) {
      if (error.message().startsWith("Invalid dataSetId")) {
        List<Long> ids =
            ID.matcher(error.message()).results().map(id -> Long.valueOf(id.group())).toList();
        if (sent.stream()
            .map(item -> item.last().links().defaultDataSet())
            .filter(Objects::nonNull)
            .anyMatch(ids::contains)) {
          throw new FatalException(
              "CDF does not take the data set that %s names: %s. Check that it exists, and that the login may write to it."
                  .formatted(MappingKeys.DATA_SET, error));
        }
        dataSets.forget(Set.copyOf(ids));
        return missingDataSets.addAll(ids);
      }
      // Events are named by external id here, so a numeric id can only be an asset's.
      Set<Long> ids = new HashSet<>();
      error.details().path("missing").findValues("id").forEach(id -> ids.add(id.asLong()));
      assets.forget(ids);
      return missingAssets.addAll(ids);
    }

    private void linkDataSet(ObjectNode fields, Map<String, Long> known) {
      JsonNode link = fields.get(DATA_SET_ID.field());
      if (link == null || link.isNull()) {
        return;
      }
      Long id = idOf(link, known, missingDataSets);
      if (id == null) {
        throw missing("data set", link, MappingKeys.DATA_SET + " to the data set for all events");
      }
      fields.put(DATA_SET_ID.field(), id);
    }

    /** Returns how many links were dropped. */
    private int linkAssets(ObjectNode fields, Map<String, Long> known, LinkSettings settings) {
      if (!(fields.get(ASSET_IDS.field()) instanceof ArrayNode links)) {
        return 0;
      }
      Set<Long> ids = new LinkedHashSet<>();
      int dropped = 0;
      for (JsonNode link : links) {
        Long id = idOf(link, known, missingAssets);
        if (id != null) {
          ids.add(id);
        } else if (settings.onMissingAsset() == OnMissingAsset.DROP) {
          dropped++;
        } else {
          throw missing(
              "asset", link, EventsSink.ON_MISSING_ASSET + " to drop to leave out the link");
        }
      }
      ArrayNode linked = fields.putArray(ASSET_IDS.field());
      ids.forEach(linked::add);
      return dropped;
    }
  }

  private static void addName(JsonNode link, Set<String> names) {
    if (link.isTextual()) {
      names.add(link.textValue());
    }
  }

  private static @Nullable Long idOf(JsonNode link, Map<String, Long> known, Set<Long> missing) {
    Long id = link.isTextual() ? known.get(link.textValue()) : Long.valueOf(link.longValue());
    return id == null || missing.contains(id) ? null : id;
  }

  private BadMessageException missing(String kind, JsonNode link, String setting) {
    String name =
        link.isTextual()
            ? "external id " + Text.quote(link.textValue())
            : "id " + link + " (numeric ids hold in one project only)";
    return new BadMessageException(
        "The event names the %s with %s, and project %s has none that the login can see. Create it, or set %s."
            .formatted(kind, name, project, setting));
  }
}
