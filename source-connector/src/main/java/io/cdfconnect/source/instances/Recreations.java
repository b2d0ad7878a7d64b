package io.cdfconnect.source.instances;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.InstanceId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Keeps a delete from undoing a re-create. CDF lists an instance's deleted and live selves apart,
 * and may list the deleted one last.
 */
final class Recreations {
  private Recreations() {}

  static boolean isDeleted(JsonNode item) {
    return item.hasNonNull("deletedTime");
  }

  /**
   * The page in an order that is safe to apply. The delete of an instance that is live in the same
   * page goes first. If it is live in CDF but not in the page, its live self may have been sent
   * already, so the delete is left out; that self is, or will be, the last word on it.
   *
   * @param existing says which of some instances CDF has now
   */
  static List<JsonNode> settle(
      JsonNode page, Function<List<InstanceId>, Set<InstanceId>> existing) {
    List<JsonNode> items = page.valueStream().toList();
    if (items.stream().noneMatch(Recreations::isDeleted)) {
      return items;
    }
    Set<InstanceId> inPage =
        items.stream().filter(item -> !isDeleted(item)).map(InstanceId::of).collect(toSet());
    List<InstanceId> inDoubt =
        items.stream().map(InstanceId::of).filter(id -> !inPage.contains(id)).distinct().toList();
    Set<InstanceId> elsewhere = inDoubt.isEmpty() ? Set.of() : existing.apply(inDoubt);

    List<JsonNode> first = new ArrayList<>();
    List<JsonNode> rest = new ArrayList<>();
    for (JsonNode item : items) {
      InstanceId id = InstanceId.of(item);
      if (isDeleted(item) && inPage.contains(id)) {
        first.add(item);
      } else if (!elsewhere.contains(id)) {
        rest.add(item);
      }
    }
    first.addAll(rest);
    return first;
  }
}
