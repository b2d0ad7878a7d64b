package io.cdfconnect.common.client;

import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Starts and ends the plugin's threads. Their names all begin with {@code cdf-}. */
public final class Threads {
  private static final Logger log = LoggerFactory.getLogger(Threads.class);

  private Threads() {}

  /** Daemon threads that log under the caller's context, which is how Connect names the task. */
  public static ThreadFactory named(String name) {
    Map<String, String> context = MDC.getCopyOfContextMap();
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Runnable inContext =
          () -> {
            if (context != null) {
              MDC.setContextMap(context);
            }
            work.run();
          };
      Thread thread = new Thread(inContext, "cdf-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Interrupts an executor's threads, which cancels their calls, and waits briefly for them. */
  public static void stop(ExecutorService executor) {
    executor.shutdownNow();
    try {
      if (!executor.awaitTermination(2, TimeUnit.SECONDS)) {
        log.warn("A thread is still busy after being told to stop: {}", executor);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
