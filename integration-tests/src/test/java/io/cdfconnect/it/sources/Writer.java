package io.cdfconnect.it.sources;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/** A plant that keeps writing, in numbered rounds, while a test kills workers. */
final class Writer implements AutoCloseable {
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final IntConsumer round;
  private final ScheduledFuture<?> schedule;
  private int rounds;
  private boolean finished;

  Writer(IntConsumer round) {
    this.round = round;
    schedule = thread.scheduleWithFixedDelay(this::next, 0, 50, TimeUnit.MILLISECONDS);
  }

  /** Stops writing, and returns how many rounds were written. */
  synchronized int finish() throws Exception {
    if (schedule.isDone()) {
      schedule.get();
    }
    finished = true;
    return rounds;
  }

  private synchronized void next() {
    if (!finished) {
      round.accept(rounds++);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
