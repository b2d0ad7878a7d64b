package io.cdfconnect.sink.datapoints.sparkplug;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The births that are in force for one edge node and its devices, at one offset. */
final class EdgeNode {
  /** Stands for the edge node itself among its devices, whose names are never empty. */
  private static final String ITSELF = "";

  private Map<String, Birth> births = new HashMap<>();

  /** The births that were in force before the latest NBIRTH. */
  private Map<String, Birth> before = Map.of();

  /** Whether each birth since the NBIRTH was read here, came once, and came before its data. */
  private boolean orderly;

  private boolean restored;
  private int nextSeq = -1;

  @Nullable Birth birthOf(MqttTopic topic) {
    return births.get(nameOf(topic));
  }

  Collection<Birth> births() {
    return births.values();
  }

  /** Takes a stored birth of an offset that was not read here. They may come in any order. */
  void restore(Birth birth) {
    Birth ofNode = births.get(ITSELF);
    Birth known = birthOf(birth.topic());
    if (isAfter(ofNode, birth) || isAfter(known, birth)) {
      return;
    }
    if (birth.topic().device() == null) {
      births.values().removeIf(other -> isAfter(birth, other));
    }
    births.put(nameOf(birth.topic()), birth);
    restored |= birth.topic().device() == null;
    orderly = false;
    nextSeq = -1;
  }

  /** Whether the NBIRTH in force came from RAW. */
  boolean isRestored() {
    return restored;
  }

  /** Whether a DBIRTH says what the one in force says, so that it changes nothing. */
  boolean isRepeat(Birth birth) {
    Birth known = birthOf(birth.topic());
    return birth.topic().device() != null && known != null && known.digest().equals(birth.digest());
  }

  /**
   * Puts a birth in force, and returns the births that no replay needs. Those are all that an
   * NBIRTH ends, if they only repeated the ones before them, which then serve for their offsets
   * too.
   */
  Collection<Birth> accept(Birth birth) {
    if (birth.topic().device() != null) {
      orderly &= births.put(nameOf(birth.topic()), birth) == null;
      return List.of();
    }
    Map<String, Birth> ended = births;
    boolean repeated = orderly && digests(ended).equals(digests(before));
    if (!repeated) {
      before = ended;
    }
    births = new HashMap<>(Map.of(ITSELF, birth));
    restored = false;
    orderly = true;
    nextSeq = -1;
    return repeated ? ended.values() : List.of();
  }

  /** Notes a message that had no birth, which a replay must then find without one too. */
  void noteUnborn() {
    orderly = false;
  }

  /** Notes a message's {@code seq}, or -1. Returns the one that was due, or -1 if none was. */
  int advance(int seq) {
    int due = nextSeq;
    nextSeq = seq < 0 ? -1 : (seq + 1) & 0xFF;
    return due;
  }

  private static Map<String, String> digests(Map<String, Birth> births) {
    Map<String, String> digests = new HashMap<>();
    births.forEach((name, birth) -> digests.put(name, birth.digest()));
    return digests;
  }

  private static boolean isAfter(@Nullable Birth one, Birth other) {
    return one != null && Birth.ORDER.compare(one, other) > 0;
  }

  private static String nameOf(MqttTopic topic) {
    return Objects.requireNonNullElse(topic.device(), ITSELF);
  }
}
