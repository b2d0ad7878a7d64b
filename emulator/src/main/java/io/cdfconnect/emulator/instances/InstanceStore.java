package io.cdfconnect.emulator.instances;

import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.ResourceStore;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The live instances, and a log with the latest version of each and the recent deletes. */
public final class InstanceStore {
  /** How long deletes stay in the log, and cursors stay valid. */
  static final long GRACE = Duration.ofDays(3).toMillis();

  private final ProjectContext context;
  private final TimeSeriesSyncer syncer;
  private final AssetPaths paths;
  private final Map<InstanceKey, Long> positions = new HashMap<>();
  private final NavigableMap<Long, Instance> log = new TreeMap<>();
  private final Map<InstanceKey, Set<InstanceKey>> edgesByNode = new HashMap<>();
  private final Map<InstanceKey, Integer> usesAsType = new HashMap<>();

  public InstanceStore(ProjectContext context, ResourceStore timeSeries) {
    this.context = context;
    this.syncer = new TimeSeriesSyncer(context, timeSeries);
    this.paths = new AssetPaths(context, this::find, this::save);
  }

  public int size() {
    return positions.size();
  }

  @Nullable Instance find(InstanceKey key) {
    Long position = positions.get(key);
    return position == null ? UnitNodes.ALL.get(key) : log.get(position);
  }

  public boolean holdsAnyIn(String space) {
    return live().anyMatch(instance -> instance.key().space().equals(space));
  }

  Stream<Instance> live() {
    return log.values().stream().filter(instance -> !instance.isDeleted());
  }

  NavigableMap<Long, Instance> log() {
    return Collections.unmodifiableNavigableMap(log);
  }

  void put(Instance instance, Request request) {
    boolean series = TimeSeriesSyncer.isSeries(instance);
    if (!series && !context.behaviour().keepWrites()) {
      return;
    }
    save(instance);
    Duration lag = request.direct() ? Duration.ZERO : context.behaviour().syncerLag();
    paths.follow(instance, lag);
    if (series) {
      syncer.follow(lag, () -> find(instance.key()));
    }
  }

  private void save(Instance instance) {
    unlink(instance.key());
    long position = context.nextSequence();
    positions.put(instance.key(), position);
    log.put(position, instance);
    countType(instance, 1);
    ends(instance)
        .forEach(
            node ->
                edgesByNode
                    .computeIfAbsent(node, unused -> new LinkedHashSet<>())
                    .add(instance.key()));
  }

  /** Whether another live instance has this node as its type. */
  boolean isUsedAsType(InstanceKey key) {
    return usesAsType.getOrDefault(key, 0) > 0;
  }

  /** Whether this many more deletes stay within the limit on soft-deleted instances. */
  boolean hasRoomToDelete(int count) {
    int room = context.behaviour().softDeleteLimit() - count;
    long since = context.now() - GRACE;
    return count == 0
        || log.size() <= room
        || log.values().stream().filter(old -> old.isDeleted() && old.deleted() > since).count()
            <= room;
  }

  private void countType(Instance instance, int change) {
    if (instance.links().hasNonNull("type")) {
      InstanceKey type = InstanceKey.node(instance.links().path("type"));
      if (!type.equals(instance.key())) {
        usesAsType.merge(type, change, Integer::sum);
      }
    }
  }

  /** Deletes an instance if it exists, and the edges of a node. */
  void delete(InstanceKey key) {
    Instance old = unlink(key);
    if (old == null) {
      return;
    }
    List.copyOf(edgesByNode.getOrDefault(key, Set.of())).forEach(this::delete);
    edgesByNode.remove(key);
    log.put(context.nextSequence(), old.tombstone(context.now()));
    paths.follow(old, context.behaviour().syncerLag());
    if (TimeSeriesSyncer.isSeries(old)) {
      syncer.drop(key);
    }
  }

  private @Nullable Instance unlink(InstanceKey key) {
    Long position = positions.remove(key);
    Instance old = position == null ? null : log.remove(position);
    if (old != null) {
      countType(old, -1);
      ends(old).forEach(node -> edgesByNode.getOrDefault(node, new HashSet<>()).remove(key));
    }
    return old;
  }

  private static List<InstanceKey> ends(Instance instance) {
    return instance.key().isEdge()
        ? List.of(
            InstanceKey.node(instance.links().path("startNode")),
            InstanceKey.node(instance.links().path("endNode")))
        : List.of();
  }
}
