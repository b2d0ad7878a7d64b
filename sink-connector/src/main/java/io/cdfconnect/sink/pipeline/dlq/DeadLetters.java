package io.cdfconnect.sink.pipeline.dlq;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.pipeline.dlq.BadMessages.DeadLetter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands bad messages to Connect, and settles each once Kafka has its dead letter. Only the task's
 * thread uses this, because Connect's reporter is not safe for others.
 */
public final class DeadLetters {
  private static final Logger log = LoggerFactory.getLogger(DeadLetters.class);

  /** A flood of bad messages must not keep the task from polling. */
  private static final Duration LONGEST_TURN = Duration.ofSeconds(1);

  private record Sent(DeadLetter letter, Future<Void> delivery) {}

  private final Queue<Sent> undelivered = new ArrayDeque<>();
  private final @Nullable ErrantRecordReporter reporter;
  private final OldTimestampWarning oldTimestamps;
  private final TaskMetrics metrics;

  public DeadLetters(
      @Nullable ErrantRecordReporter reporter,
      OldTimestampWarning oldTimestamps,
      TaskMetrics metrics) {
    this.reporter = reporter;
    this.oldTimestamps = oldTimestamps;
    this.metrics = metrics;
  }

  /**
   * Reports the bad messages found so far.
   *
   * @throws ConnectException when one cannot be reported, and so stays unsettled
   */
  public void report(Supplier<@Nullable DeadLetter> waiting) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < LONGEST_TURN.toNanos()) {
      DeadLetter letter = waiting.get();
      if (letter == null) {
        return;
      }
      undelivered.add(new Sent(letter, send(letter)));
    }
  }

  /**
   * Settles the messages whose dead letters have arrived.
   *
   * @throws ConnectException when Kafka refused one
   */
  public void settleDelivered(Consumer<DeadLetter> settle) {
    while (!undelivered.isEmpty() && undelivered.element().delivery().isDone()) {
      Sent sent = undelivered.element();
      confirm(sent);
      undelivered.remove();
      settle.accept(sent.letter());
    }
  }

  /** Connect cancels the deliveries for a partition that it lost. */
  public void dropRevoked(Consumer<DeadLetter> settle) {
    Predicate<Sent> isRevoked = sent -> sent.letter().message().isRevoked();
    undelivered.stream().filter(isRevoked).map(Sent::letter).forEach(settle);
    undelivered.removeIf(isRevoked);
  }

  private Future<Void> send(DeadLetter letter) {
    if (reporter == null) {
      throw notTolerated(letter);
    }
    SinkRecord record = letter.message().content();
    Future<Void> delivery;
    try {
      delivery = reporter.report(record, letter.reason());
    } catch (RuntimeException e) {
      ConnectException failure = notTolerated(letter);
      failure.addSuppressed(e);
      throw failure;
    }
    oldTimestamps.check(record);
    metrics.add(Counter.DEAD_LETTERS, 1);
    long count = metrics.get(Counter.DEAD_LETTERS);
    // The first, second, fourth and so on: enough to be noticed, too few to flood the log.
    if (Long.bitCount(count) == 1) {
      log.warn(
          "Reported a bad message ({} so far) at {}: {}",
          count,
          letter.message().coordinates(),
          letter.reason().getMessage());
    }
    return delivery;
  }

  private static void confirm(Sent sent) {
    try {
      sent.delivery().get();
    } catch (ExecutionException e) {
      throw undeliverable(sent.letter(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw undeliverable(sent.letter(), e);
    }
  }

  private static ConnectException notTolerated(DeadLetter letter) {
    return new ConnectException(
        ("Bad message at %s: %s%nTo set such messages aside and carry on, set errors.tolerance=all"
                + " and errors.deadletterqueue.topic.name.")
            .formatted(letter.message().coordinates(), letter.reason().getMessage()));
  }

  private static ConnectException undeliverable(DeadLetter letter, Exception cause) {
    return new ConnectException(
        "The dead-letter topic did not take the bad message at %s: %s"
            .formatted(letter.message().coordinates(), letter.reason().getMessage()),
        cause);
  }
}
