package io.cdfconnect.source.instances;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.InstanceId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Orders a sync page so that a tombstone never follows the re-creation of the same instance. CDF
 * lists the deleted and the re-created instance as two items. It may list the deleted one last, or
 * on a later page.
 */
final class DeleteOrdering {
  private DeleteOrdering() {}

  static boolean isDeleted(JsonNode item) {
    return item.hasNonNull("deletedTime");
  }

  /** The latest {@code lastUpdatedTime} of a live instance in the page, or 0. */
  static long newestLive(JsonNode page) {
    return live(page).mapToLong(DeleteOrdering::updated).max().orElse(0);
  }

  /**
   * The page in an order that is safe to apply. A delete goes first if the instance is live in the
   * same page, and is left out if its live self may have been in an earlier one.
   *
   * @param newestSent the {@link #newestLive} of all earlier pages; nothing newer has been sent
   * @param current gives those of some instances that CDF has now
   */
  static List<JsonNode> order(
      JsonNode page, long newestSent, Function<List<InstanceId>, List<JsonNode>> current) {
    List<JsonNode> deletes = page.valueStream().filter(DeleteOrdering::isDeleted).toList();
    if (deletes.isEmpty()) {
      return page.valueStream().toList();
    }
    Set<InstanceId> inPage = live(page).map(InstanceId::of).collect(toSet());
    List<InstanceId> inDoubt =
        deletes.stream()
            .filter(item -> item.get("deletedTime").asLong() <= newestSent)
            .map(InstanceId::of)
            .filter(id -> !inPage.contains(id))
            .distinct()
            .toList();
    Set<InstanceId> sent =
        inDoubt.isEmpty()
            ? Set.of()
            : current.apply(inDoubt).stream()
                .filter(item -> updated(item) <= newestSent)
                .map(InstanceId::of)
                .collect(toSet());

    List<JsonNode> first = new ArrayList<>();
    List<JsonNode> rest = new ArrayList<>();
    for (JsonNode item : page) {
      InstanceId id = InstanceId.of(item);
      if (isDeleted(item) && inPage.contains(id)) {
        first.add(item);
      } else if (!sent.contains(id)) {
        rest.add(item);
      }
    }
    first.addAll(rest);
    return first;
  }

  private static Stream<JsonNode> live(JsonNode page) {
    return page.valueStream().filter(item -> !isDeleted(item));
  }

  private static long updated(JsonNode item) {
    return item.required("lastUpdatedTime").asLong();
  }
}
