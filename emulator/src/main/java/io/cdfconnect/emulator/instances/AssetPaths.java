package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.models.CoreModel.ASSET;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.models.PropertyType;
import io.cdfconnect.emulator.models.SchemaId;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each CogniteAsset's {@code path} and {@code root} in step with the parents, as CDF's path
 * materializer does in the background. An asset whose parents do not lead to a root has neither.
 */
final class AssetPaths {
  private static final String PARENT = "assetHierarchy_parent";
  private static final String ROOT = "assetHierarchy_root";
  private static final String PATH = "assetHierarchy_path";
  private static final String UPDATED = "assetHierarchy_path_last_updated_time";
  private static final int MAX_DEPTH = 100;

  private final ProjectContext context;
  private final Function<InstanceKey, @Nullable Instance> find;
  private final Consumer<Instance> save;

  /** It may still list a child that has moved, which costs only a needless look. */
  private final Map<InstanceKey, Set<InstanceKey>> children = new HashMap<>();

  AssetPaths(
      ProjectContext context,
      Function<InstanceKey, @Nullable Instance> find,
      Consumer<Instance> save) {
    this.context = context;
    this.find = find;
    this.save = save;
  }

  /** Once the lag has passed, updates an asset that was written or deleted, and all below it. */
  void follow(Instance changed, Duration lag) {
    ObjectNode row = changed.rows().get(ASSET);
    if (row == null) {
      return;
    }
    if (row.has(PARENT)) {
      children
          .computeIfAbsent(InstanceKey.node(row.path(PARENT)), unused -> new LinkedHashSet<>())
          .add(changed.key());
    }
    context.after(lag, () -> updateFrom(changed.key()));
  }

  private void updateFrom(InstanceKey top) {
    update(top);
    Deque<InstanceKey> open = new ArrayDeque<>(children.getOrDefault(top, Set.of()));
    while (!open.isEmpty()) {
      InstanceKey key = open.remove();
      if (update(key)) {
        open.addAll(children.getOrDefault(key, Set.of()));
      }
    }
  }

  /** Stores a new version if the path has changed, and says whether it has. */
  private boolean update(InstanceKey key) {
    Instance node = find.apply(key);
    ObjectNode old = node == null ? null : node.rows().get(ASSET);
    if (node == null || old == null) {
      return false;
    }
    ArrayNode path = pathTo(key);
    if (path.isEmpty() ? !old.has(PATH) : path.equals(old.get(PATH))) {
      return false;
    }
    long now = context.now();
    ObjectNode row = old.deepCopy().remove(List.of(PATH, ROOT));
    row.set(UPDATED, PropertyType.timestamp(Instant.ofEpochMilli(now)));
    if (!path.isEmpty()) {
      row.<ObjectNode>set(PATH, path).set(ROOT, path.get(0));
    }
    Map<SchemaId, ObjectNode> rows = new HashMap<>(node.rows());
    rows.put(ASSET, row);
    save.accept(
        new Instance(
            key, node.version() + 1, node.created(), now, 0, node.links(), Map.copyOf(rows)));
    return true;
  }

  /** The assets from the root down to this one; none if a parent is no asset, or in a cycle. */
  private ArrayNode pathTo(InstanceKey key) {
    ArrayNode path = Json.newArray();
    Instance node = find.apply(key);
    while (node != null && path.size() < MAX_DEPTH) {
      JsonNode row = node.rows().get(ASSET);
      if (row == null) {
        break;
      }
      path.insert(0, Json.pick(node.key().toJson(), "space", "externalId"));
      if (!row.has(PARENT)) {
        return path;
      }
      node = find.apply(InstanceKey.node(row.path(PARENT)));
    }
    return Json.newArray();
  }
}
