package io.cdfconnect.sandbox.workload;

import java.util.Random;

/**
 * Draws changes. Most make a new item, so that a lost message cannot hide behind a later one. Most
 * of the rest hit an item that has only just been written, where a wrong order would show.
 */
final class Script {
  private static final int RECENT = 30;

  private final Random random;
  private final boolean deletes;
  private int items;
  private long version;

  Script(long seed, boolean deletes) {
    this.random = new Random(seed);
    this.deletes = deletes;
  }

  Change next() {
    version++;
    int draw = random.nextInt(100);
    if (items == 0 || draw < 60) {
      return new Change(items++, version);
    }
    int item = items - 1 - random.nextInt(draw < 90 ? Math.min(items, RECENT) : items);
    return new Change(item, deletes && random.nextInt(5) == 0 ? Change.DELETED : version);
  }
}
