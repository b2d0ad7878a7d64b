package io.cdfconnect.source.list;

import io.cdfconnect.common.client.CancelledException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/**
 * Runs calls to CDF on other threads, and rethrows their exceptions unwrapped on the caller's
 * thread.
 */
public final class ParallelCalls {
  private ParallelCalls() {}

  /** Runs the calls side by side, and returns their results in order. */
  public static <T> List<T> all(ExecutorService executor, List<Callable<T>> calls) {
    try {
      return executor.invokeAll(calls).stream().map(ParallelCalls::await).toList();
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  static <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException fault
          ? fault
          : new IllegalStateException(e.getCause());
    }
  }
}
