package io.cdfconnect.sink.pipeline.retry;

import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.batching.MergedWrites;
import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.retry.Batch.Waiting;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Outcome.Kind;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
    if (!reply.reports().isEmpty()) {
      batch.items().forEach(item -> report(item, reply.reports()::get));
    }
    long stored = 0;
    List<MergedWrites> failed = new ArrayList<>();
    for (MergedWrites item : batch.items()) {
      Kind kind = reply.outcome(item).kind();
      if (kind == Kind.STORED || kind == Kind.DROPPED) {
        stored += kind == Kind.STORED ? item.points() : 0;
        order.finish(item);
      } else {
        failed.add(item);
      }
    }
    if (stored > 0) {
      batch.markPartlyStored();
      held.succeeded(batch);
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
    return stored;
  }

  /** The fault that struck the whole request, or null if CDF gave an answer for some item. */
  private static @Nullable TransientFault faultOfRequest(Batch batch, Reply<Write> reply) {
    TransientFault fault = null;
    for (MergedWrites item : batch.items()) {
      Outcome outcome = reply.outcome(item);
      if (outcome.fault() != null && outcome.fault().kind() != TransientFault.Kind.NOT_READY) {
        fault = outcome.fault();
      } else if (outcome.kind() != Kind.RESEND) {
        return null;
      }
    }
    // If every item is to be resent, sending the same request again at once would spin.
    return fault != null
        ? fault
        : new TransientFault(
            TransientFault.Kind.FAILED, "CDF wrote none of the items, and named none as the cause");
  }

  /** Sorts the items that were not stored by what is to become of them. */
  private void followUp(Batch batch, List<MergedWrites> failed, Reply<Write> reply, long now) {
    Map<Enum<?>, List<MergedWrites>> alike = new LinkedHashMap<>();
    for (MergedWrites item : failed) {
      Outcome outcome = reply.outcome(item);
      order.setFailing(item, outcome.fault() != null);
      if (outcome.kind() != Kind.REFUSED) {
        Enum<?> sort = outcome.fault() == null ? outcome.kind() : outcome.fault().kind();
        alike.computeIfAbsent(sort, unused -> new ArrayList<>()).add(item);
      } else if (!order.halve(item, null)) {
        reject(item, outcome.reason());
      }
    }
    for (List<MergedWrites> items : alike.values()) {
      Outcome outcome = reply.outcome(items.get(0));
      if (outcome.fault() != null) {
        retry(batch, items, outcome.fault(), now);
      } else if (outcome.kind() == Kind.RESEND) {
        retries.add(batch.resend(items));
      } else {
        narrow(batch, batch.resend(items), outcome, now);
        retries.favourOtherHalf(batch);
      }
    }
  }

  /** Sends items again after a backoff, or at once in halves if they keep failing. */
  private void retry(Batch batch, List<MergedWrites> items, TransientFault fault, long now) {
    items.forEach(item -> order.setFailing(item, true));
    Batch next = batch.retry(items, fault, policy, now);
    long due = now + policy.delay(0, fault.retryAfter()).toNanos();
    if (fault.kind() == TransientFault.Kind.FAILED
        && next.faults() >= FAULTS_BEFORE_HALVING
        && (items.size() > 1 || items.get(0).points() > 1)
        && halve(next.forHalves(Waiting.NO, due))) {
      retries.favourOtherHalf(batch);
    } else {
      retries.add(next);
    }
  }

  /** Takes one step towards the culprit among the suspects of a refused batch. */
  private void narrow(Batch sent, Batch suspects, Outcome refusal, long now) {
    boolean alone = suspects.items().size() == 1;
    boolean missingTarget = refusal.kind() == Kind.MISSING_TARGET;
    boolean hadNothingBefore =
        sent.waiting() != Waiting.NO && suspects.sequence() == sent.sequence();
    if (missingTarget && !hadNothingBefore) {
      retries.add(suspects.withWaiting(alone ? Waiting.AS_CULPRIT : Waiting.AS_SUSPECT));
      return;
    }
    boolean inDoubt =
        !missingTarget && refusal.kind() != Kind.SUSPECT && !suspects.isRefusalBelieved();
    boolean mayHalve =
        !(alone && refusal.kind() == Kind.UNEXPLAINED_IDENTITY)
            && !(inDoubt && held.holdsAllOf(suspects));
    if (mayHalve
        && halve(suspects.forHalves(missingTarget ? Waiting.AS_SUSPECT : Waiting.NO, now))) {
      return;
    }
    if (inDoubt) {
      held.hold(suspects, refusal.reason(), now);
    } else {
      reject(suspects.items().get(0), refusal.reason());
    }
  }

  /** Queues the batch in halves. Returns false if it is a single write. */
  private boolean halve(Batch whole) {
    if (whole.items().size() == 1) {
      return order.halve(whole.items().get(0), half -> retries.add(whole.with(List.of(half))));
    }
    retries.addHalves(whole);
    return true;
  }

  private void reject(MergedWrites item, String reason) {
    report(item, write -> reason);
    order.finish(item);
  }

  private void report(MergedWrites item, Function<Write, @Nullable String> reasons) {
    for (PendingWrite pending : item.members()) {
      String reason = reasons.apply(pending.write());
      if (reason != null) {
        bad.add(pending.message(), new BadMessageException(pending.explain(reason)));
      }
    }
  }
}
