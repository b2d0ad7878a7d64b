package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Backoff;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Write;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Groups of one lane that go to CDF together. Nothing holds any of them back. */
final class Request {
  final List<Group> groups;
  final History history;

  /** The sequence number of its oldest write. */
  final long sequence;

  /** The passing fault to back off from before sending. */
  Outcome.@Nullable Retry fault;

  /** Passed from try to try, so that the waits grow and the retry timeout runs. */
  @Nullable Backoff backoff;

  Request(List<Group> groups, History history) {
    this.groups = groups;
    this.history = history;
    this.sequence = groups.stream().mapToLong(g -> g.oldest().sequence()).min().orElseThrow();
  }

  /** The next try of the groups that met a passing fault. */
  Request retry(List<Group> failed, Outcome.Retry cause) {
    Request next = new Request(failed, history);
    next.fault = cause;
    next.backoff = backoff;
    return next;
  }

  BatchWriter<Write> lane() {
    return groups.get(0).lane;
  }

  boolean hasRevoked() {
    return groups.stream().anyMatch(Group::hasRevoked);
  }

  /** If it holds writes of a revoked partition, gives up its groups and returns true. */
  boolean dissolveIfRevoked() {
    boolean revoked = hasRevoked();
    if (revoked) {
      groups.forEach(group -> group.state = Group.State.WAITING);
    }
    return revoked;
  }
}
