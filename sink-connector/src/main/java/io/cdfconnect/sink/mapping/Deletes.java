package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.MappingKeys.ON_DELETE;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.sink.mapping.MappingKeys.OnDelete;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.spi.BadMessageException;

/** Applies {@code cdf.on.delete}. */
public final class Deletes {
  private static final MappingLog LOG = new MappingLog(Deletes.class);

  private final OnDelete policy;
  private final TaskMetrics metrics;
  private final Once logged = new Once();

  Deletes(OnDelete policy, TaskMetrics metrics) {
    this.policy = policy;
    this.metrics = metrics;
  }

  /**
   * Whether to carry out a delete. One that is ignored is counted here.
   *
   * @param what its kind, such as "tombstone"
   * @throws BadMessageException when the config forbids deletes
   */
  public boolean admit(String what) {
    if (policy == OnDelete.FAIL) {
      throw new BadMessageException(
          "The message is a "
              + what
              + ", and "
              + ON_DELETE
              + " is fail. Set it to ignore or delete.");
    }
    if (policy == OnDelete.IGNORE) {
      skip(what, ON_DELETE + " is ignore");
    }
    return policy == OnDelete.DELETE;
  }

  /** Counts a delete that is not carried out, and logs the first of its kind. */
  public void skip(String what, String reason) {
    metrics.add(Counter.SKIPS, 1);
    if (logged.first(what)) {
      LOG.warn("Skipping a {}, because {}. Later ones are only counted, as skips.", what, reason);
    }
  }
}
