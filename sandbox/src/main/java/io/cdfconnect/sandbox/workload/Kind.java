package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How one kind of data carries an item's number and version, on the way in, in CDF and out. */
sealed interface Kind {
  /** The settings of a list feed: quick to see a change, and to store its position. */
  Map<String, String> BRISK_LISTS = Map.of("cdf.poll.interval.ms", "500", "cdf.settle.ms", "5000");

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
  default boolean isWatched(EmulatedProject cdf) {
    return true;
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
  Change returned(Message message);

  /** Reaches CDF through a sink. */
  non-sealed interface Sunk extends Kind {
    default Map<String, String> sinkSettings() {
      return Map.of();
    }

    String key(int item);

    /** The message for a change that is not a delete. */
    String value(Change change);
  }

  /** Has no sink, and is written straight to CDF. */
  non-sealed interface Direct extends Kind {
    void write(List<Change> changes, EmulatedProject cdf);
  }
}
