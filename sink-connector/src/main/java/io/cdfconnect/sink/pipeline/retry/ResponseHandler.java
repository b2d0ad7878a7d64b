package io.cdfconnect.sink.pipeline.retry;

import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.common.client.TransientFault.Kind;
import io.cdfconnect.sink.pipeline.batching.MergedWrites;
import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.retry.Batch.Waiting;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Outcome.Cause;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Acts on a reply: it settles what is stored, retries what failed, and narrows down refusals. */
public record ResponseHandler(
    WriteOrder order,
    RequestSlots slots,
    RetryQueue retries,
    HeldRefusals held,
    BadMessages bad,
    RetryPolicy policy) {
  /** A batch that fails this often may be too large for CDF, or hold an item that CDF fails on. */
  private static final int FAULTS_BEFORE_HALVING = 2;

  /** Returns how many points or items CDF stored. */
  public long handle(Batch batch, Reply<Write> reply, long now) {
    TransientFault ofRequest = faultOfRequest(batch, reply);
    slots.free(batch, ofRequest, now);
    reportLeftOut(batch, reply.reports());
    List<MergedWrites> stored = new ArrayList<>();
    List<MergedWrites> failed = new ArrayList<>();
    for (MergedWrites item : batch.items()) {
      Outcome outcome = reply.outcome(item);
      if (outcome instanceof Outcome.Stored) {
        stored.add(item);
      } else if (outcome instanceof Outcome.Dropped) {
        order.finish(item);
      } else {
        failed.add(item);
      }
    }
    if (!stored.isEmpty()) {
      batch.markPartlyStored();
      held.succeeded(batch);
      stored.forEach(order::finish);
    }
    if (failed.stream().anyMatch(MergedWrites::hasRevoked)) {
      // The culprit may be among the revoked writes, so the others start afresh.
      failed.forEach(MergedWrites::putBack);
      order.dropRevoked();
    } else if (ofRequest != null) {
      retry(batch, failed, ofRequest, now);
    } else {
      followUp(batch, failed, reply, now);
      if (batch.faults() > 0 && !retries.hasFailing() && !slots.hasFailing()) {
        policy.recovered();
      }
    }
    order.advanceBlocked();
    return stored.stream().mapToLong(MergedWrites::points).sum();
  }

  /** The fault that struck the whole request, or null if CDF gave an answer for some item. */
  private static @Nullable TransientFault faultOfRequest(Batch batch, Reply<Write> reply) {
    TransientFault fault = null;
    for (MergedWrites item : batch.items()) {
      Outcome outcome = reply.outcome(item);
      if (outcome instanceof Outcome.Retry retry && retry.fault().kind() != Kind.NOT_READY) {
        fault = retry.fault();
      } else if (!(outcome instanceof Outcome.Resend)) {
        return null;
      }
    }
    // If every item is to be resent, sending the same request again at once would spin.
    return fault != null
        ? fault
        : new TransientFault(
            Kind.FAILED, "CDF wrote none of the items, and named none as the cause");
  }

  private void reportLeftOut(Batch batch, Map<Write, String> reports) {
    if (reports.isEmpty()) {
      return;
    }
    for (MergedWrites item : batch.items()) {
      for (PendingWrite pending : item.members()) {
        String reason = reports.get(pending.write());
        if (reason != null) {
          bad.add(pending.message(), new BadMessageException(reason));
        }
      }
    }
  }

  /** Sorts the items that were not stored by what is to become of them. */
  private void followUp(Batch batch, List<MergedWrites> failed, Reply<Write> reply, long now) {
    List<MergedWrites> resends = new ArrayList<>();
    Map<Kind, List<MergedWrites>> faults = new EnumMap<>(Kind.class);
    Map<Cause, List<MergedWrites>> suspects = new EnumMap<>(Cause.class);
    for (MergedWrites item : failed) {
      Outcome outcome = reply.outcome(item);
      if (outcome instanceof Outcome.Retry retry) {
        faults.computeIfAbsent(retry.fault().kind(), unused -> new ArrayList<>()).add(item);
        continue;
      }
      order.setFailing(item, false);
      if (outcome instanceof Outcome.Suspect suspect) {
        suspects.computeIfAbsent(suspect.cause(), unused -> new ArrayList<>()).add(item);
      } else if (!(outcome instanceof Outcome.Refused refused)) {
        resends.add(item);
      } else if (!order.halve(item, null)) {
        report(item, refused.reason());
      }
    }
    for (List<MergedWrites> items : faults.values()) {
      retry(batch, items, ((Outcome.Retry) reply.outcome(items.get(0))).fault(), now);
    }
    for (List<MergedWrites> items : suspects.values()) {
      narrow(batch, batch.resend(items), (Outcome.Suspect) reply.outcome(items.get(0)), now);
    }
    if (!resends.isEmpty()) {
      retries.add(batch.resend(resends));
    }
    if (!suspects.isEmpty()) {
      retries.favourOtherHalf(batch);
    }
  }

  /** Sends items again after a backoff, or at once in halves if they keep failing. */
  private void retry(Batch batch, List<MergedWrites> items, TransientFault fault, long now) {
    items.forEach(item -> order.setFailing(item, true));
    Batch next = batch.retry(items, fault, policy, now);
    long due = now + policy.delay(0, fault.retryAfter()).toNanos();
    if (fault.kind() == Kind.FAILED
        && next.faults() >= FAULTS_BEFORE_HALVING
        && (items.size() > 1 || items.get(0).points() > 1)
        && halve(next.forHalves(Waiting.NO, due))) {
      retries.favourOtherHalf(batch);
    } else {
      retries.add(next);
    }
  }

  /** Takes one step towards the culprit among the suspects of a refused batch. */
  private void narrow(Batch sent, Batch suspects, Outcome.Suspect refusal, long now) {
    boolean alone = suspects.items().size() == 1;
    boolean missingTarget = refusal.cause() == Cause.MISSING_TARGET;
    boolean hadNothingBefore =
        sent.waiting() != Waiting.NO && suspects.sequence() == sent.sequence();
    if (missingTarget && !hadNothingBefore) {
      retries.add(suspects.waiting(alone ? Waiting.AS_CULPRIT : Waiting.AS_SUSPECT));
      return;
    }
    boolean inDoubt = !refusal.cause().isRecognised() && !suspects.isRefusalBelieved();
    boolean mayHalve =
        !(alone && refusal.cause() == Cause.UNKNOWN_OF_IDENTITY)
            && !(inDoubt && held.holdsAllOf(suspects));
    if (mayHalve
        && halve(suspects.forHalves(missingTarget ? Waiting.AS_SUSPECT : Waiting.NO, now))) {
      return;
    }
    if (inDoubt) {
      held.hold(suspects, refusal.reason(), now);
    } else {
      report(suspects.items().get(0), refusal.reason());
    }
  }

  /** Queues the batch in halves. Returns false if it is one write that cannot be cut. */
  private boolean halve(Batch whole) {
    if (whole.items().size() == 1) {
      return order.halve(whole.items().get(0), half -> retries.add(whole.with(List.of(half))));
    }
    retries.addHalves(whole);
    return true;
  }

  private void report(MergedWrites item, String reason) {
    BadMessageException fault = new BadMessageException(reason);
    item.members().forEach(pending -> bad.add(pending.message(), fault));
    order.finish(item);
  }
}
