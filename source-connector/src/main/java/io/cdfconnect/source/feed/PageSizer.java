package io.cdfconnect.source.feed;

import io.cdfconnect.common.client.Backoff;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses how many items to ask CDF for. Any thread may call it.
 *
 * <p>CDF answers 408 when a page takes too long to build, and the same page would time out again.
 * The size is therefore halved after a timeout, and doubled again as calls succeed. A size that has
 * failed is tried again only rarely, because each timeout uses up the whole project's query budget
 * for its duration. A caller can also cap the size by the bytes of the items that it last saw.
 */
public final class PageSizer {
  private static final Logger log = LoggerFactory.getLogger(PageSizer.class);

  private static final int SUCCESSES_TO_GROW = 3;
  private static final int SUCCESSES_TO_RETRY_FAILED_SIZE = 100;
  private static final int NONE = Integer.MAX_VALUE;

  private final CdfClient client;
  private final TaskMetrics metrics;
  private final String resource;
  private final int largest;
  private final String advice;
  private int size;
  private int failedSize = NONE;
  private long cap = NONE;
  private int successes;

  public PageSizer(FeedContext context, String resource, int largest) {
    this(context, resource, largest, "");
  }

  /** The advice is logged when even a page of one item times out. */
  public PageSizer(FeedContext context, String resource, int largest, String advice) {
    this.client = context.client();
    this.metrics = context.metrics();
    this.resource = resource;
    this.largest = largest;
    this.advice = advice;
    this.size = largest;
  }

  public static boolean isTimeout(RefusedException refusal) {
    return refusal.error().status() == 408;
  }

  /**
   * Makes a call with the present size, and again with a smaller one after each timeout.
   *
   * @param call its request must be {@code exposing} 408
   */
  public <T> T read(IntFunction<T> call) {
    return read(call, Integer.MAX_VALUE);
  }

  /** Does the same as {@link #read(IntFunction)}, but throws the last of so many timeouts. */
  public <T> T read(IntFunction<T> call, int maxTimeouts) {
    Backoff backoff = client.backoff("Reading " + resource);
    for (int tries = 1; ; tries++) {
      int asked = current();
      try {
        T page = call.apply(asked);
        succeeded(asked);
        backoff.succeeded();
        return page;
      } catch (RefusedException e) {
        if (!isTimeout(e) || tries == maxTimeouts) {
          throw e;
        }
        timedOut(asked, e.error(), backoff);
      }
    }
  }

  /** Caps later pages at as many items as fit in the target, if they are like this page's. */
  public synchronized void fit(int items, long bytes, long targetBytes) {
    if (items > 0) {
      cap = Math.max(1, targetBytes * items / bytes);
    }
  }

  /** Caps pages at this many items until the next {@link #fit}. */
  public synchronized void capAt(int items) {
    cap = Math.min(cap, items);
  }

  /** Halves the size, and returns false if it is already 1. */
  public synchronized boolean shrink() {
    int asked = current();
    halve(asked);
    return asked > 1;
  }

  /** Forgets the sizes that failed, for a caller that has found another cause. */
  public synchronized void reset() {
    size = largest;
    failedSize = NONE;
  }

  private void timedOut(int asked, CdfError error, Backoff backoff) {
    halve(asked);
    if (asked == 1 && !advice.isEmpty()) {
      backoff.await(error + ". " + advice);
    } else if (asked == 1 || error.requestId() == null) {
      // A timeout that CDF did not send may be an outage, which cdf.retry.timeout.ms must limit.
      backoff.await(error);
    } else {
      metrics.add(Counter.RETRIES, 1);
      log.warn("{} timed out on a page of {}; asking for half: {}", resource, asked, error);
    }
  }

  private synchronized int current() {
    return (int) Math.min(size, cap);
  }

  private synchronized void halve(int asked) {
    size = Math.min(size, Math.max(1, asked / 2));
    // When a single item fails too, the size was not the cause.
    failedSize = asked == 1 ? NONE : Math.min(failedSize, asked);
    successes = 0;
  }

  private synchronized void succeeded(int asked) {
    if (asked >= failedSize) {
      failedSize = NONE;
    }
    int larger = Math.min(largest, size * 2);
    if (++successes >= (larger < failedSize ? SUCCESSES_TO_GROW : SUCCESSES_TO_RETRY_FAILED_SIZE)) {
      size = larger;
      successes = 0;
    }
  }
}
