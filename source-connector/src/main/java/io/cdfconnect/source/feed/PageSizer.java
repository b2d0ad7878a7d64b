package io.cdfconnect.source.feed;

import io.cdfconnect.common.client.Backoff;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How many items to ask for. CDF answers 408 when a page takes too long to build, and the same page
 * would do so again; so the size is halved, and grows back as calls succeed. Safe for any thread.
 */
public final class PageSizer {
  private static final Logger log = LoggerFactory.getLogger(PageSizer.class);
  private static final int SUCCESSES_TO_GROW = 3;

  private final CdfClient client;
  private final TaskMetrics metrics;
  private final String resource;
  private final int largest;
  private int size;
  private int successes;

  public PageSizer(FeedContext context, String resource, int largest) {
    this.client = context.client();
    this.metrics = context.metrics();
    this.resource = resource;
    this.largest = largest;
    this.size = largest;
  }

  /**
   * Makes a call with the present size, and again with a smaller one after each 408.
   *
   * @param call its request must be {@code exposing} 408
   */
  public <T> T read(IntFunction<T> call) {
    Backoff backoff = client.backoff("Reading " + resource);
    while (true) {
      int asked = current();
      try {
        T page = call.apply(asked);
        succeeded();
        return page;
      } catch (RefusedException e) {
        if (e.error().status() != 408) {
          throw e;
        }
        if (asked == 1) {
          backoff.await(e.error());
        } else {
          metrics.add(Counter.RETRIES, 1);
          log.warn("{} timed out on a page of {}; asking for half: {}", resource, asked, e.error());
          halve(asked);
        }
      }
    }
  }

  private synchronized int current() {
    return size;
  }

  private synchronized void halve(int asked) {
    size = Math.min(size, asked / 2);
    successes = 0;
  }

  private synchronized void succeeded() {
    if (++successes == SUCCESSES_TO_GROW) {
      size = Math.min(largest, size * 2);
      successes = 0;
    }
  }
}
