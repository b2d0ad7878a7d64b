package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.anyOf;
import static io.cdfconnect.cli.probe.Workspace.items;
import static io.cdfconnect.cli.probe.Workspace.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ListApi;
import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.RefusedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Probes of writing and listing events. */
final class EventProbes {
  private static final String EVENTS = "/events";
  private static final int COUNT = 12;

  /** The highest id that CDF allows, which no asset will have. */
  private static final long NO_ASSET = 9_007_199_254_740_991L;

  /** A cursor holds only for the filter that it came with, so the window must not move. */
  private static final TimeWindow ALWAYS =
      new TimeWindow(TimeWindow.BEGINNING, Instant.parse("2100-01-01T00:00:00Z").toEpochMilli());

  private EventProbes() {}

  static Verdict clockMonotonic(Workspace cdf) {
    List<Long> times = createAll(cdf);
    return Verdict.of(
        isSorted(times),
        isSorted(times)
            ? "The times of " + COUNT + " writes in a row never went back."
            : "Writes in a row got the times " + times + ".");
  }

  static Verdict listCursor(Workspace cdf) {
    createListed(cdf);
    ListPage<JsonNode> page = list(cdf, null, null, 4);
    Set<String> seen = new HashSet<>(externalIds(page.items()));
    // The changed events move to the end, which shifts all the others forward.
    for (String listed : List.copyOf(seen)) {
      cdf.post(EVENTS + "/update", items(change(listed)));
    }
    cdf.require(
        "the updates in a list",
        () ->
            all(cdf, null, null).stream().filter(event -> event.has("description")).count()
                >= seen.size());
    try {
      if (page.nextCursor() != null) {
        seen.addAll(externalIds(all(cdf, null, page.nextCursor())));
      }
    } catch (RefusedException e) {
      return Verdict.refuted("The cursor with another limit got " + e.error());
    }
    return Verdict.of(
        seen.size() == COUNT,
        "With updates and another limit after the first page, the list gave %d of %d events."
            .formatted(seen.size(), COUNT));
  }

  static Verdict listPartitionSort(Workspace cdf) {
    createListed(cdf);
    for (String partition : List.of("1/2", "2/2")) {
      try {
        List<Long> times =
            all(cdf, partition, null).stream()
                .map(event -> event.path(ListApi.UPDATED).asLong())
                .toList();
        if (!isSorted(times)) {
          return Verdict.refuted("Partition " + partition + " came with the times " + times + ".");
        }
      } catch (RefusedException e) {
        return Verdict.refuted("A sorted list of a partition got " + e.error());
      }
    }
    return Verdict.held("Both partitions of " + COUNT + " events came in order.");
  }

  static Verdict writeAtomic(Workspace cdf) {
    cdf.create("an event", EVENTS, items(event(cdf, 0)), anyOf(id(cdf, 0)));
    boolean createRefused =
        cdf.creating(
                "an event",
                EVENTS,
                anyOf(id(cdf, 1)),
                () -> cdf.refusalOf(EVENTS, items(event(cdf, 1) + "," + event(cdf, 0))))
            .isPresent();
    boolean updateRefused =
        cdf.refusalOf(EVENTS + "/update", items(change(name(cdf, 0)) + "," + change(name(cdf, 2))))
            .isPresent();
    JsonNode found = cdf.post(EVENTS + "/byids", anyOf(id(cdf, 0) + "," + id(cdf, 1)));
    if (!createRefused || found.size() > 1) {
      return Verdict.refuted("A request that held a duplicate created its other event.");
    }
    return !updateRefused || found.path(0).has("description")
        ? Verdict.refuted("A request that held an unknown event updated its other event.")
        : Verdict.held("A refused create and a refused update changed nothing.");
  }

  static Verdict missingAssets(Workspace cdf) {
    String event = "{'externalId':'%s','assetIds':[%s]}".formatted(name(cdf, 0), NO_ASSET);
    return cdf.creating(
            "an event", EVENTS, anyOf(id(cdf, 0)), () -> cdf.refusalOf(EVENTS, items(event)))
        .map(
            error ->
                Verdict.of(
                    error.details().path("missing").findValues("id").stream()
                        .anyMatch(id -> id.asLong() == NO_ASSET),
                    error + ", with missing=" + error.details().path("missing")))
        .orElseGet(() -> Verdict.refuted("CDF took an event with an unknown asset."));
  }

  /** Creates the events one at a time, and returns the time that CDF gave each. */
  private static List<Long> createAll(Workspace cdf) {
    return IntStream.range(0, COUNT)
        .mapToObj(i -> cdf.create("an event", EVENTS, items(event(cdf, i)), anyOf(id(cdf, i))))
        .map(created -> created.path(0).path(ListApi.UPDATED).asLong())
        .toList();
  }

  private static void createListed(Workspace cdf) {
    createAll(cdf);
    cdf.require("the new events in a list", () -> all(cdf, null, null).size() == COUNT);
  }

  /** The rest of a list, from a cursor or from its start. */
  private static List<JsonNode> all(
      Workspace cdf, @Nullable String partition, @Nullable String cursor) {
    List<JsonNode> events = new ArrayList<>();
    String next = cursor;
    do {
      ListPage<JsonNode> page = list(cdf, partition, next, COUNT);
      events.addAll(page.items());
      next = page.nextCursor();
    } while (next != null && events.size() <= 2 * COUNT);
    return events;
  }

  /**
   * Lists as the events source does. The probe updates what this returns, so it must be its own.
   */
  private static ListPage<JsonNode> list(
      Workspace cdf, @Nullable String partition, @Nullable String cursor, int limit) {
    cdf.requireRunning();
    JsonNode own = json("{'equals':{'property':['source'],'value':'%s'}}".formatted(cdf.name));
    ListPage<JsonNode> page =
        new ListApi(cdf.client, ListedResource.EVENTS, own).list(ALWAYS, partition, cursor, limit);
    if (!externalIds(page.items()).stream().allMatch(id -> id.startsWith(cdf.name + "_"))) {
      throw new Probe.NotTestable("A filter for the probe's own events listed others too.");
    }
    return page;
  }

  private static List<String> externalIds(List<JsonNode> events) {
    return events.stream().map(event -> event.path("externalId").asText()).toList();
  }

  private static boolean isSorted(List<Long> times) {
    return times.equals(times.stream().sorted().toList());
  }

  private static String name(Workspace cdf, int number) {
    return cdf.name + "_" + number;
  }

  private static String id(Workspace cdf, int number) {
    return "{'externalId':'%s'}".formatted(name(cdf, number));
  }

  private static String event(Workspace cdf, int number) {
    return "{'externalId':'%s','source':'%s'}".formatted(name(cdf, number), cdf.name);
  }

  private static String change(String externalId) {
    return "{'externalId':'%s','update':{'description':{'set':'changed'}}}".formatted(externalId);
  }
}
