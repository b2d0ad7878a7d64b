package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends one batch once, on a thread of its own. Another thread can call it off. */
final class BatchSender {
  final Batch batch;
  private @Nullable Thread thread;
  private volatile boolean abandoned;

  BatchSender(Batch batch) {
    this.batch = batch;
  }

  /** Blocks until there is a reply. An exception is a fault that fails the task. */
  Reply<Write> send(CdfClient client) {
    runOn(Thread.currentThread());
    try {
      List<BatchItem<Write>> items = Collections.unmodifiableList(batch.items());
      return client.withoutRetries(() -> abandoned, () -> batch.writer().send(items));
    } catch (TransientFault e) {
      return Reply.all(Outcome.retry(e));
    } catch (RefusedException e) {
      return Reply.all(Outcome.Kind.UNEXPLAINED.because(e.getMessage()));
    } catch (RuntimeException e) {
      // An interrupt can surface as any exception, and a real fault shows again on the next try.
      if (abandoned) {
        return Reply.all(Outcome.notReady("a partition was revoked"));
      }
      throw e;
    } finally {
      runOn(null);
    }
  }

  /** Lets the call to CDF that is under way finish, and allows no further one. */
  void abandon() {
    abandoned = true;
  }

  /** Ends the call of an abandoned batch at once. CDF may still carry it out. */
  synchronized void interrupt() {
    if (thread != null) {
      thread.interrupt();
    }
  }

  private synchronized void runOn(@Nullable Thread sender) {
    thread = sender;
  }
}
