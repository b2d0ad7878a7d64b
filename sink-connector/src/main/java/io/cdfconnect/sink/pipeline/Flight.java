package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Backoff;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** One request being sent, which another thread can cancel. */
final class Flight {
  private static final Outcome CANCELLED = Outcome.retry("cancelled when a partition was revoked");

  final Request request;
  private @Nullable Thread sender;
  private boolean cancelled;

  Flight(Request request) {
    this.request = request;
  }

  /** Blocks until there is a reply. An exception is a fault that fails the task. */
  Reply<Write> send(CdfClient client) {
    if (!board()) {
      return Reply.all(CANCELLED);
    }
    try {
      backOff(client);
      return request.lane().send(Collections.unmodifiableList(request.groups));
    } catch (RefusedException e) {
      return Reply.all(Outcome.unexplained(String.valueOf(e.getMessage())));
    } catch (RuntimeException e) {
      // An interrupt can surface as any exception, and a real fault shows again on the next try.
      if (isCancelled()) {
        return Reply.all(CANCELLED);
      }
      throw e;
    } finally {
      leave();
    }
  }

  synchronized void cancel() {
    cancelled = true;
    if (sender != null) {
      sender.interrupt();
    }
  }

  /** The wait keeps its place in the budget, as the client's own do: CDF is struggling. */
  private void backOff(CdfClient client) {
    Outcome.Retry fault = request.fault;
    if (fault == null) {
      return;
    }
    Backoff backoff = request.backoff;
    if (backoff == null) {
      backoff = client.backoff("A write to " + request.lane().budget().name());
      request.backoff = backoff;
    }
    if (fault.error() == null) {
      backoff.await(fault.reason());
    } else {
      backoff.await(fault.error());
    }
  }

  private synchronized boolean isCancelled() {
    return cancelled;
  }

  private synchronized boolean board() {
    if (!cancelled) {
      sender = Thread.currentThread();
    }
    return !cancelled;
  }

  private synchronized void leave() {
    sender = null;
  }
}
