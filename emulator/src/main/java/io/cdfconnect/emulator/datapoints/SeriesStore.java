package io.cdfconnect.emulator.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.resources.Ref;
import io.cdfconnect.emulator.resources.Resource;
import io.cdfconnect.emulator.resources.ResourceStore;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The points of every series, following the series as they come and go. */
public final class SeriesStore {
  /** Hears of every change. Changes with one {@code request} number were written together. */
  public interface Listener {
    /** A series was created, changed or deleted. */
    void described(Series series);

    void upserted(Series series, Points points, long request);

    void deleted(Series series, JsonNode range, long request);
  }

  private final ProjectContext context;
  private final ResourceStore timeSeries;
  private final Map<Long, Series> byId = new HashMap<>();
  private final List<Listener> listeners = new ArrayList<>();

  public SeriesStore(ProjectContext context, ResourceStore timeSeries) {
    this.context = context;
    this.timeSeries = timeSeries;
    timeSeries.listen(this::follow);
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  private void follow(long id, ObjectNode fields, boolean deleted) {
    Series series = byId.computeIfAbsent(id, unused -> new Series(id, fields));
    series.describe(fields);
    if (deleted) {
      byId.remove(id);
    }
    listeners.forEach(listener -> listener.described(series));
  }

  public Collection<Series> all() {
    return Collections.unmodifiableCollection(byId.values());
  }

  public @Nullable Series find(Ref ref) {
    Resource resource = timeSeries.find(ref);
    return resource == null ? null : byId.get(resource.id());
  }

  /** The series in the order asked for, or a 400 that lists some of the missing ones. */
  public List<Series> require(List<Ref> refs) {
    List<Series> found = new ArrayList<>(refs.size());
    Set<Ref> missing = new LinkedHashSet<>();
    for (Ref ref : refs) {
      Series series = find(ref);
      if (series != null) {
        found.add(series);
      } else if (missing.isEmpty() || missing.size() < context.behaviour().missingListed()) {
        missing.add(ref);
      }
    }
    if (!missing.isEmpty()) {
      throw timeSeries.missing(missing);
    }
    return found;
  }

  /** As {@link #require(List)}, and a 403 unless the capability covers every one of them. */
  List<Series> require(List<Ref> refs, Access access, String capability) {
    if (access.coversAll(capability)) {
      return require(refs);
    }
    for (Ref ref : refs) {
      Series series = find(ref);
      Access.require(
          series == null
              ? ref.space() == null || access.covers(capability, ref.toJson())
              : access.covers(capability, series.fields()));
    }
    return require(refs);
  }

  /** All points of a series, Bad ones too, in order; none when there is no such series. */
  public List<Datapoint> read(Ref ref) {
    Series series = find(ref);
    return series == null
        ? List.of()
        : IntStream.range(0, series.points().size()).mapToObj(series.points()::get).toList();
  }

  public long pointCount() {
    return byId.values().stream().mapToLong(series -> series.points().size()).sum();
  }

  void upsert(Series series, Points points, long request) {
    context.writes().accepted(Writes.Kind.DATAPOINT, series.name(), points.size(), points::time);
    if (context.landings().isHeard()) {
      String name = series.name();
      IntStream.range(0, points.size())
          .forEach(
              i -> context.landings().written(Writes.Kind.DATAPOINT, name, () -> points.get(i)));
    }
    if (context.behaviour().keepWrites() && points.size() > 0) {
      Points ordered = points.ordered();
      series.points().upsert(ordered);
      listeners.forEach(listener -> listener.upserted(series, ordered, request));
    }
  }

  void delete(Series series, JsonNode range, long request) {
    long begin = range.path("inclusiveBegin").asLong();
    series.points().delete(begin, range.path("exclusiveEnd").asLong(begin + 1));
    listeners.forEach(listener -> listener.deleted(series, range, request));
  }
}
