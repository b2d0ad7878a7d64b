package io.cdfconnect.common.runtime;

import io.cdfconnect.common.api.project.ExtractionPipelinesApi;
import io.cdfconnect.common.client.CancelledException;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.client.Threads;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a CDF extraction pipeline that a task lives, or has failed. It has a client of its own, so
 * a report neither holds up data nor passes for a success in the task's metrics.
 */
final class RunReports implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(RunReports.class);

  private final String pipeline;
  private final String task;
  private final CdfClient client;
  private final ExtractionPipelinesApi api;
  private final ScheduledExecutorService timer;
  private final ScheduledFuture<?> seen;
  private final AtomicBoolean failed = new AtomicBoolean();

  RunReports(Connection connection, String pipeline, String task) {
    this.pipeline = pipeline;
    this.task = task;
    client =
        CdfClient.alone(
            connection.impatient(Duration.ofSeconds(3), Duration.ofSeconds(1)), task + "-report");
    api = new ExtractionPipelinesApi(client);
    timer = Executors.newSingleThreadScheduledExecutor(Threads.named(task + "-report"));
    seen = timer.scheduleWithFixedDelay(this::reportSeen, 0, 1, TimeUnit.MINUTES);
  }

  private void reportSeen() {
    report(() -> api.seen(pipeline, "Task " + task + " is running"));
  }

  /** Reports on the caller's thread, since Connect stops a failed task at once. */
  void failure(Throwable cause) {
    if (failed.compareAndSet(false, true)) {
      seen.cancel(true);
      report(() -> api.failure(pipeline, "Task " + task + " failed: " + cause.getMessage()));
    }
  }

  private void report(Runnable call) {
    try {
      call.run();
    } catch (CancelledException e) {
      log.debug("The task stopped during a report to extraction pipeline {}", pipeline);
    } catch (RuntimeException e) {
      log.warn("Could not report to extraction pipeline {}: {}", pipeline, e.getMessage());
    }
  }

  @Override
  public void close() {
    Threads.stop(timer);
    client.close();
  }
}
