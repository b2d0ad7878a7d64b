package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Outcome.Cause;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Acts on a reply: settles what is stored, resends what failed, and narrows down refusals. */
final class Settler {
  private final Ordering ordering;
  private final Resends resends;
  private final HeldRefusals held;
  private final BadMessages bad;

  Settler(Ordering ordering, Resends resends, HeldRefusals held, BadMessages bad) {
    this.ordering = ordering;
    this.resends = resends;
    this.held = held;
    this.bad = bad;
  }

  /** Returns how many points or items CDF stored. */
  long settle(Request request, Reply<Write> reply, long now) {
    reportLeftOut(request, reply.reports());
    List<Group> stored = new ArrayList<>();
    List<Group> failed = new ArrayList<>();
    for (Group group : request.groups) {
      Outcome outcome = reply.outcome(group);
      if (outcome instanceof Outcome.Stored) {
        stored.add(group);
      } else if (outcome instanceof Outcome.Dropped) {
        ordering.finish(group);
      } else {
        failed.add(group);
      }
    }
    if (failed.stream().anyMatch(Group::hasRevoked)) {
      // The culprit may be among the revoked writes, so the others start afresh.
      failed.forEach(group -> group.state = Group.State.WAITING);
      failed.clear();
      ordering.dropRevoked();
    }
    if (!stored.isEmpty()) {
      request.history.batch().partlyStored = true;
      held.succeeded(stored.stream().allMatch(group -> group.last().deletes()));
      stored.forEach(ordering::finish);
    }
    if (!failed.isEmpty()) {
      followUp(request, failed, reply, now);
    }
    ordering.advanceBlocked();
    return stored.stream().mapToLong(Group::points).sum();
  }

  private void reportLeftOut(Request request, Map<Write, String> reports) {
    if (reports.isEmpty()) {
      return;
    }
    for (Group group : request.groups) {
      for (Pending pending : group.members()) {
        String reason = reports.get(pending.write());
        if (reason != null) {
          bad.add(pending.message(), new BadMessageException(reason));
        }
      }
    }
  }

  private void followUp(Request request, List<Group> failed, Reply<Write> reply, long now) {
    List<Group> again = new ArrayList<>();
    Outcome.Retry fault = null;
    Map<Cause, List<Group>> suspects = new EnumMap<>(Cause.class);
    for (Group group : failed) {
      Outcome outcome = reply.outcome(group);
      if (outcome instanceof Outcome.Refused refused) {
        if (!divide(group, null)) {
          report(group, refused.reason());
        }
      } else if (outcome instanceof Outcome.Suspect suspect) {
        suspects.computeIfAbsent(suspect.cause(), unused -> new ArrayList<>()).add(group);
      } else {
        again.add(group);
        fault = outcome instanceof Outcome.Retry retry ? retry : fault;
      }
    }
    for (List<Group> groups : suspects.values()) {
      narrow(request, groups, (Outcome.Suspect) reply.outcome(groups.get(0)), now);
    }
    if (fault == null && again.size() == request.groups.size()) {
      // The same request again at once would spin.
      fault = new Outcome.Retry("CDF wrote none of the items, and named none as the cause", null);
    }
    if (!again.isEmpty()) {
      resends.add(
          fault == null ? new Request(again, request.history) : request.retry(again, fault));
    }
    resends.favour(request.history.split());
  }

  /** Takes one step towards the culprit among the suspects. */
  private void narrow(Request request, List<Group> suspects, Outcome.Suspect refusal, long now) {
    History history = request.history;
    suspects.sort(Comparator.comparingLong(group -> group.oldest().sequence()));
    Group oldest = suspects.get(0);
    boolean missingTarget = refusal.cause() == Cause.MISSING_TARGET;
    if (missingTarget && !hadNothingBefore(request, oldest)) {
      resends.add(new Request(suspects, history.asPatient()));
      return;
    }
    History halves = history.ofHalves(missingTarget);
    if (suspects.size() > 1) {
      int middle = suspects.size() / 2;
      resends.add(new Request(List.copyOf(suspects.subList(middle, suspects.size())), halves));
      resends.add(new Request(List.copyOf(suspects.subList(0, middle)), halves));
    } else if (!divide(oldest, halves)) {
      if (refusal.cause() != Cause.UNKNOWN || history.batch().partlyStored || history.vouched()) {
        report(oldest, refusal.reason());
      } else {
        held.hold(oldest, history, refusal.reason(), now);
      }
    }
  }

  /** Whether every write before this group had settled when the request left. */
  private static boolean hadNothingBefore(Request request, Group group) {
    return request.history.patient() && group.oldest().sequence() == request.sequence;
  }

  /**
   * Halves a refused group, unless it is one write that cannot be cut.
   *
   * @param alone set when CDF does not name what it refuses, so the halves need their own requests
   */
  private boolean divide(Group group, @Nullable History alone) {
    if (group.members().size() == 1) {
      List<Write> parts = group.lane.split(group.last());
      if (parts.size() < 2) {
        return false;
      }
      ordering.replaceByParts(group, parts);
    }
    group.state = Group.State.WAITING;
    group.sealed = true;
    group.alone = alone;
    ordering.cut(group, group.members().size() / 2);
    ordering.advance(group.line);
    return true;
  }

  private void report(Group group, String reason) {
    bad.add(group.oldest().message(), new BadMessageException(reason));
    ordering.finish(group);
  }
}
