package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.anyOf;
import static io.cdfconnect.cli.probe.Workspace.items;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** A probe's own series and its subscription, with the points that the changes so far add up to. */
final class ProbeSubscription {
  private static final String PATH = "/timeseries/subscriptions";

  final SubscriptionsApi api;

  /** The points that a reader would hold who applies the changes as the datapoints source does. */
  final NavigableMap<Long, Double> points = new TreeMap<>();

  boolean seriesRemoved;

  private final Workspace cdf;
  private final String id;
  private Map<Integer, String> cursors = Map.of();

  /** Creates the series, and a subscription that names it or has a filter for it. */
  ProbeSubscription(Workspace cdf, boolean byFilter) {
    this.cdf = cdf;
    this.api = new SubscriptionsApi(cdf.client, cdf.name);
    this.id = "'externalId':'" + cdf.name + "'";
    SeriesProbes.createSeries(cdf, false);
    subscribe(byFilter);
  }

  void subscribe(boolean byFilter) {
    String members =
        byFilter
            ? "'filter':{'equals':{'property':['externalId'],'value':'%s'}}"
            : "'timeSeriesIds':['%s']";
    cdf.create(
        "a subscription",
        PATH,
        items("{%s,'partitionCount':1,%s}".formatted(id, members.formatted(cdf.name))),
        anyOf("{" + id + "}"));
  }

  void unsubscribe() {
    cdf.post(PATH + "/delete", items("{" + id + "}"));
  }

  void write(long time, double value) {
    cdf.post(
        "/timeseries/data",
        items("{%s,'datapoints':[{'timestamp':%s,'value':%s}]}".formatted(id, time, value)));
  }

  void delete(String range) {
    cdf.post("/timeseries/data/delete", items("{%s,%s}".formatted(id, range)));
  }

  void deleteSeries() {
    cdf.post("/timeseries/delete", items("{" + id + "}"));
  }

  boolean seriesExists() {
    return !cdf.post("/timeseries/byids", anyOf("{" + id + "}")).isEmpty();
  }

  /** The points that a read of history shows. */
  Map<Long, Double> stored() {
    Map<Long, Double> stored = new TreeMap<>();
    for (JsonNode point :
        cdf.post(
                "/timeseries/data/list",
                items("{%s,'start':0,'end':1000,'limit':1000}".formatted(id)))
            .at("/0/datapoints")) {
      stored.put(point.path("timestamp").asLong(), point.path("value").asDouble());
    }
    return stored;
  }

  /** Reads until CDF says that there is no more. */
  ProbeSubscription catchUp() {
    cdf.require("the end of the subscription", () -> !readPage());
    return this;
  }

  /** Writes a last point and reads up to it, so that every change before it has come. */
  void catchUpTo(long marker) {
    write(marker, 0);
    cdf.require("a new point in the subscription", () -> catchUp().points.containsKey(marker));
  }

  private boolean readPage() {
    SubscriptionPage page =
        api.read(new SubscriptionsApi.Read(List.of(0), cursors, Optional.empty(), 0), 1000);
    cursors = page.cursors();
    seriesRemoved |= !page.removed().isEmpty();
    for (SeriesUpdate update : page.updates()) {
      update.deletes().forEach(range -> points.keySet().removeIf(range::contains));
      update
          .points()
          .forEach(
              point ->
                  points.put(
                      point.timestamp(), Objects.requireNonNullElse(point.number(), Double.NaN)));
    }
    return page.hasNext();
  }
}
