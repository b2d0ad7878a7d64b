package io.cdfconnect.emulator.subscriptions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.datapoints.Series;
import io.cdfconnect.emulator.datapoints.SeriesStore;
import io.cdfconnect.emulator.resources.Ref;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A subscription: its definition, the series it follows now, and a log for each partition. */
final class Subscription {
  private final ProjectContext context;
  private final List<PartitionLog> partitions = new ArrayList<>();
  private final Map<Long, Series> followed = new LinkedHashMap<>();

  /** The names in a member list, each with its series until that is renamed or deleted. */
  private final Map<Ref, @Nullable Series> listed = new LinkedHashMap<>();

  private ObjectNode definition;
  private @Nullable Predicate<JsonNode> filter;

  Subscription(ProjectContext context, ObjectNode definition) {
    this.context = context;
    this.definition = definition;
    for (int i = 0; i < definition.path("partitionCount").asInt(); i++) {
      partitions.add(new PartitionLog());
    }
  }

  ObjectNode describe() {
    ObjectNode described = definition.deepCopy();
    return filtered() ? described : described.put("timeSeriesCount", listed.size());
  }

  ObjectNode definition() {
    return definition.deepCopy();
  }

  void redefine(ObjectNode definition) {
    this.definition = definition;
  }

  boolean filtered() {
    return definition.has("filter");
  }

  List<PartitionLog> partitions() {
    return partitions;
  }

  boolean follows(Series series) {
    return followed.containsKey(series.id());
  }

  Set<Ref> names() {
    return new LinkedHashSet<>(listed.keySet());
  }

  List<ObjectNode> members() {
    if (filtered()) {
      return followed.values().stream()
          .map(s -> Json.pick(s.fields(), "id", "externalId", "instanceId"))
          .toList();
    }
    List<ObjectNode> members = new ArrayList<>();
    listed.forEach(
        (name, series) ->
            members.add(series == null ? name.toJson() : name.toJson().put("id", series.id())));
    return members;
  }

  void setFilter(Predicate<JsonNode> filter, Collection<Series> all) {
    this.filter = filter;
    all.forEach(series -> reconsider(series, false));
  }

  /** Lets a series join or leave a filter subscription. */
  void reconsider(Series series, boolean deleted) {
    if (filter != null) {
      boolean hidden = deleted || !series.fields().path("securityCategories").isEmpty();
      follow(
          series,
          !hidden && filter.test(series.fields()) && (follows(series) || followed.size() < 10_000));
    }
  }

  void add(Ref name, Series series) {
    listed.put(name, series);
    follow(series, true);
  }

  void remove(Ref name) {
    Series series = listed.remove(name);
    if (series != null && !listed.containsValue(series)) {
      follow(series, false);
    }
  }

  /** Stops following a listed series that has lost its name. As in CDF, readers are not told. */
  void dropIfRenamed(Series series, SeriesStore store) {
    if (!filtered() && follows(series)) {
      listed.replaceAll(
          (name, member) ->
              series.equals(member) && !series.equals(store.find(name)) ? null : member);
      if (!listed.containsValue(series)) {
        followed.remove(series.id());
      }
    }
  }

  void append(Series series, long number, Change change) {
    partitions.get((int) (series.id() % partitions.size())).append(number, context.now(), change);
  }

  private void follow(Series series, boolean wanted) {
    if (wanted == follows(series)) {
      return;
    }
    if (wanted) {
      followed.put(series.id(), series);
    } else {
      followed.remove(series.id());
    }
    append(
        series,
        context.nextSequence(),
        wanted ? new Change.Joined(series.header()) : new Change.Left(series.header()));
    context.changed();
  }
}
