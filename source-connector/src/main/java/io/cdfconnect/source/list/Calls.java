package io.cdfconnect.source.list;

import io.cdfconnect.common.client.CancelledException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Makes calls to CDF on other threads, and throws their faults as if they were made here. */
public final class Calls {
  private Calls() {}

  /** Runs the calls side by side, and returns their results in order. */
  public static <T> List<T> all(ExecutorService executor, List<Callable<T>> calls) {
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> call : executor.invokeAll(calls)) {
        results.add(call.get());
      }
      return results;
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    } catch (ExecutionException e) {
      throw unwrap(e);
    }
  }

  static RuntimeException unwrap(ExecutionException failure) {
    return failure.getCause() instanceof RuntimeException fault
        ? fault
        : new IllegalStateException(failure.getCause());
  }
}
