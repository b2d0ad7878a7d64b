package io.cdfconnect.sandbox.workload;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** How one kind of data carries an item's number and version, on the way in, in CDF and out. */
sealed interface Kind {
  /** The settings of a list feed: quick to see a change, and to store its position. */
  Map<String, String> BRISK_LISTS = Map.of("cdf.poll.interval.ms", "500", "cdf.settle.ms", "5000");

  /** CDF is made to refuse each write that holds this text, without naming the item at fault. */
  String REFUSED = "refused-by-cdf";

  /** A node in a space that does not exist. */
  Map<String, String> NOWHERE = Map.of("space", "nowhere", "externalId", "nothing");

  /** As in the names of its files in config-examples. */
  String name();

  default int changesPerTick() {
    return 25;
  }

  default boolean takesDeletes() {
    return false;
  }

  /** Creates what its examples expect to find. */
  default void prepare(EmulatedProject cdf) {}

  /** Whether its source is ready to notice a change. */
  default boolean isWatched(EmulatedProject cdf, ConnectorConfig source) {
    return true;
  }

  /** Whether its source can promise to return each change exactly once. */
  default boolean offersExactlyOnce() {
    return false;
  }

  default ConnectorConfig source(Function<String, ConnectorConfig> examples) {
    return examples.apply(name() + "-source").with(sourceSettings());
  }

  /** Where its source departs from the example. */
  default Map<String, String> sourceSettings() {
    return Map.of();
  }

  default String outputTopic(ConnectorConfig source) {
    return source.get("kafka.topic");
  }

  /** The items that CDF holds. */
  Stream<Change> stored(EmulatedProject cdf);

  /** What a message from its source says. */
  Stream<Change> returned(Message message);

  /** Reaches CDF through a sink. */
  non-sealed interface Sunk extends Kind {
    default Map<String, String> sinkSettings() {
      return Map.of();
    }

    /** The changes that a tick adds while a long run needs them. */
    default int extraChangesPerTick() {
      return 0;
    }

    String key(int item);

    /** The message for a change that is not a delete. */
    String value(Change change);

    /** The messages for a tick's changes. */
    default Stream<Input> messages(List<Change> changes) {
      return changes.stream().map(this::message);
    }

    default Input message(Change change) {
      return new Input(key(change.item()), change.isDelete() ? null : value(change));
    }

    /**
     * One bad message of each sort. One that cannot be mapped is about a live item, which it must
     * leave alone. One that CDF refuses is about an item of its own, because CDF never sees a
     * message that a later one has replaced.
     *
     * @param number differs for each call
     */
    List<Input> badMessages(int liveItem, int number);

    /** The change that a write in CDF made; empty if it belongs to another kind of data. */
    Optional<Change> landed(Landings.Landing landing);

    /** The same, for data that is written as JSON with the version at this pointer. */
    static Optional<Change> landed(Landings.Landing landing, Writes.Kind kind, String version) {
      if (landing.kind() != kind) {
        return Optional.empty();
      }
      return Optional.of(
          new Change(
              Change.itemOf(landing.id()),
              landing.content() instanceof JsonNode json
                  ? json.at(version).asInt(-1)
                  : Change.DELETED));
    }
  }

  /** Has no sink, and is written straight to CDF. */
  non-sealed interface Direct extends Kind {
    /** The number of changes that are written before its source starts. */
    default int history() {
      return 0;
    }

    void write(List<Change> changes, EmulatedProject cdf);
  }
}
