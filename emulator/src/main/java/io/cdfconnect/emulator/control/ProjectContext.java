package io.cdfconnect.emulator.control;

import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Rules;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What the APIs of one project share. They run one call at a time, inside {@link #locked}, and so
 * need no locks of their own.
 */
public final class ProjectContext {
  private record Deferred(long due, long order, Runnable work) {}

  private final ProjectClock clock = new ProjectClock();
  private final Behaviour behaviour = new Behaviour();
  private final Writes writes = new Writes();
  private final Landings landings = new Landings();
  private final Faults faults = new Faults();
  private final Limits limits = new Limits(clock);
  private final Queue<Deferred> deferred =
      new PriorityQueue<>(
          Comparator.comparingLong(Deferred::due).thenComparingLong(Deferred::order));
  private final SplittableRandom ids;
  private final Random pages = new Random(1);
  private long sequence;

  public ProjectContext(String project) {
    ids = new SplittableRandom(project.hashCode());
  }

  public ProjectClock clock() {
    return clock;
  }

  public Behaviour behaviour() {
    return behaviour;
  }

  public Writes writes() {
    return writes;
  }

  public Landings landings() {
    return landings;
  }

  public Faults faults() {
    return faults;
  }

  public Limits limits() {
    return limits;
  }

  public long now() {
    return clock.now();
  }

  /** A new internal id. As in CDF it is large, says nothing of age, and differs by project. */
  public long nextId() {
    return ids.nextLong(1, Rules.MAX_ID);
  }

  /** A number larger than any before it. */
  public long nextSequence() {
    return ++sequence;
  }

  /** How many items to put on a page, for a client that asked for up to {@code limit}. */
  public int pageSize(Request request, int limit) {
    boolean cut = limit > 1 && behaviour.shortPages() && !request.direct() && pages.nextInt(4) == 0;
    return cut ? limit / 2 + pages.nextInt(limit - limit / 2) : limit;
  }

  /** Does the work once the lag has passed on the project's clock. */
  public void after(Duration lag, Runnable work) {
    if (lag.isZero()) {
      work.run();
    } else {
      deferred.add(new Deferred(now() + lag.toMillis(), nextSequence(), work));
    }
  }

  /** Runs alone in the project, after all deferred work that is due. */
  public synchronized <T> T locked(Supplier<T> work) {
    while (!deferred.isEmpty() && deferred.element().due() <= now()) {
      deferred.remove().work().run();
    }
    return work.get();
  }

  /** Lets other calls run until the condition holds or the time is up. */
  public synchronized void awaitChange(Duration timeout, BooleanSupplier condition) {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Wakes the calls that wait for a change. */
  public synchronized void changed() {
    notifyAll();
  }
}
