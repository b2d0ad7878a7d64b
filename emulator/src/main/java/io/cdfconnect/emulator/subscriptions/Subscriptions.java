package io.cdfconnect.emulator.subscriptions;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.datapoints.Points;
import io.cdfconnect.emulator.datapoints.Series;
import io.cdfconnect.emulator.datapoints.SeriesStore;
import io.cdfconnect.emulator.resources.Ref;
import java.util.Map;
import java.util.TreeMap;

/** A project's subscriptions, fed with every change to a series. */
public final class Subscriptions implements SeriesStore.Listener {
  private final ProjectContext context;
  private final SeriesStore store;
  private final Map<String, Subscription> byExternalId = new TreeMap<>();

  public Subscriptions(ProjectContext context, SeriesStore store) {
    this.context = context;
    this.store = store;
  }

  Map<String, Subscription> byExternalId() {
    return byExternalId;
  }

  @Override
  public void described(Series series) {
    byExternalId.values().forEach(subscription -> subscription.dropIfRenamed(series, store));
    context.after(
        context.behaviour().membershipLag(),
        () -> {
          boolean gone = store.find(Ref.byId(series.id())) == null;
          byExternalId.values().forEach(subscription -> subscription.reconsider(series, gone));
        });
  }

  @Override
  public void upserted(Series series, Points points, long request) {
    append(series, request, new Change.Upserted(series.header(), points));
  }

  @Override
  public void deleted(Series series, JsonNode range, long request) {
    append(series, request, new Change.Deleted(series.header(), range));
  }

  private void append(Series series, long request, Change change) {
    for (Subscription subscription : byExternalId.values()) {
      if (subscription.follows(series)) {
        subscription.append(series, request, change);
      }
    }
  }
}
