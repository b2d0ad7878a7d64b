package io.cdfconnect.emulator.control;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntToLongFunction;

/** Counts the items that a project has accepted, and tells listeners of each. */
public final class Writes {
  /** What was written. Deletes are not counted. */
  public enum Kind {
    DATAPOINT,
    RECORD,
    INSTANCE,
    EVENT,
    RAW_ROW
  }

  /** Called while the project is locked, so it must be quick. */
  public interface Listener {
    /**
     * Reports one accepted item.
     *
     * @param id its external id or row key; for a datapoint, that of its series
     * @param timestamp a datapoint's own; for the rest, the project's time
     */
    void accepted(Kind kind, String id, long timestamp);
  }

  private final Map<Kind, LongAdder> counts = new ConcurrentHashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  /** Items accepted so far; one that was written twice counts twice. */
  public long count(Kind kind) {
    return counter(kind).sum();
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  /** Notes one item. */
  public void accepted(Kind kind, String id, long timestamp) {
    accepted(kind, id, 1, index -> timestamp);
  }

  /** Notes several items under one id. */
  public void accepted(Kind kind, String id, int count, IntToLongFunction timestamps) {
    counter(kind).add(count);
    for (Listener listener : listeners) {
      for (int i = 0; i < count; i++) {
        listener.accepted(kind, id, timestamps.applyAsLong(i));
      }
    }
  }

  private LongAdder counter(Kind kind) {
    return counts.computeIfAbsent(kind, unused -> new LongAdder());
  }
}
