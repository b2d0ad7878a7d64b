package io.cdfconnect.emulator.control;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A project's time. It shows in every CDF time and in the {@code Date} header of every reply. */
public final class ProjectClock {
  private long offset;
  private @Nullable Long frozenAt;

  /** Epoch milliseconds. */
  public synchronized long now() {
    return (frozenAt == null ? System.currentTimeMillis() : frozenAt) + offset;
  }

  /** Jumps ahead; or back, to make CDF's clock differ from this machine's. */
  public synchronized void advance(Duration jump) {
    offset += jump.toMillis();
  }

  /** Stops time, so that writes share one millisecond. Jumps still work. */
  public synchronized void freeze() {
    if (frozenAt == null) {
      frozenAt = System.currentTimeMillis();
    }
  }

  /** Lets time run again, making up for the time it stood still. */
  public synchronized void resume() {
    frozenAt = null;
  }
}
