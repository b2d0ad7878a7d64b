package io.cdfconnect.sandbox.workload;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Draws changes. Most make a new item, so that a lost message cannot hide behind a later one. Most
 * of the rest hit an item that has only just been written, where a wrong order would show.
 */
final class Script {
  /** The emulator copies all later points of a series to overwrite one, so the reach is capped. */
  private static final int FARTHEST = 250_000;

  private final Random random;
  private final boolean deletes;
  private int items;
  private int version;

  Script(long seed, boolean deletes) {
    this.random = new Random(seed);
    this.deletes = deletes;
  }

  /** The changes to send together. A recent item is one from these, or from a few sends ago. */
  List<Change> next(int count) {
    return Stream.generate(() -> draw(2 * count)).limit(count).toList();
  }

  private Change draw(int recent) {
    version++;
    int draw = random.nextInt(100);
    if (items == 0 || draw < 60) {
      return new Change(items++, version);
    }
    int item = items - 1 - random.nextInt(Math.min(items, draw < 90 ? recent : FARTHEST));
    return new Change(item, deletes && random.nextInt(5) == 0 ? Change.DELETED : version);
  }
}
