package io.cdfconnect.sink.pipeline;

import java.util.ArrayList;
import java.util.List;

/**
 * Polls on their way from Connect's thread to the schedule. Settling a full request holds the lock
 * for as long as a dozen polls take, so that thread reads on meanwhile, within the room that the
 * schedule had at the last handover. No other thread uses this.
 */
final class Handover {
  private final List<Poll> waiting = new ArrayList<>();
  private Room room = Room.NONE;

  /** How many bytes Connect may read, and until when, before it has to ask again. */
  record Room(long bytes, long untilNanos) {
    static final Room NONE = new Room(0, 0);

    private Room after(Poll poll) {
      return poll.arrivedNanos() - untilNanos <= 0
          ? new Room(bytes - poll.heapBytes(), untilNanos)
          : NONE;
    }
  }

  void add(Poll poll) {
    waiting.add(poll);
    room = room.after(poll);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Whether Connect may read another poll before these are handed over. */
  boolean canWait() {
    return room.bytes() > 0;
  }

  /** Must come before the schedule is asked for offsets, or told of a revoked partition. */
  void passTo(Schedule schedule, long now) {
    waiting.forEach(schedule::accept);
    waiting.clear();
    room = schedule.room(now);
  }
}
