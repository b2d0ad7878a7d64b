package io.cdfconnect.sink.pipeline.dlq;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.pipeline.dlq.BadMessages.DeadLetter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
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
  private final @Nullable String topic;
  private final TaskMetrics metrics;
  private boolean warnedOfAge;

  public DeadLetters(
      @Nullable ErrantRecordReporter reporter, Map<String, String> props, TaskMetrics metrics) {
    this.reporter = reporter;
    this.topic = props.get("errors.deadletterqueue.topic.name");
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
      send(letter);
    }
  }

  /**
   * Settles the messages whose dead letters have arrived, and those of partitions that the task has
   * lost, whose deliveries Connect cancels.
   *
   * @throws ConnectException when Kafka refused one
   */
  public void settleDelivered(Executor underLock) {
    while (!undelivered.isEmpty() && isOver(undelivered.element())) {
      underLock.execute(undelivered.remove().letter()::settle);
    }
  }

  private void send(DeadLetter letter) {
    if (reporter == null) {
      throw notSetAside(letter);
    }
    SinkRecord record = letter.message().content();
    try {
      undelivered.add(new Sent(letter, reporter.report(record, letter.reason())));
    } catch (RuntimeException e) {
      ConnectException failure = notSetAside(letter);
      failure.addSuppressed(e);
      throw failure;
    }
    warnOfAge(record.timestamp());
    metrics.add(Counter.DEAD_LETTERS, 1);
    long count = metrics.get(Counter.DEAD_LETTERS);
    // The first, second, fourth and so on: enough to be noticed, too few to flood the log.
    if (Long.bitCount(count) == 1) {
      log.warn("Reported a bad message ({} so far) at {}", count, letter);
    }
  }

  private static ConnectException notSetAside(DeadLetter letter) {
    return new ConnectException(
        "Bad message at %s%nTo set such messages aside and carry on, set errors.tolerance=all and errors.deadletterqueue.topic.name."
            .formatted(letter));
  }

  /** A task cannot see how the topic is set up, so it can only warn. */
  private void warnOfAge(@Nullable Long timestamp) {
    long days = timestamp == null ? 0 : MILLISECONDS.toDays(System.currentTimeMillis() - timestamp);
    if (days > 0 && !warnedOfAge && topic != null && !topic.isBlank()) {
      warnedOfAge = true;
      log.warn(
          "A dead letter has the Kafka timestamp of its original, which is {} days old. Retention"
              + " counts from that time, so the broker may delete it within minutes, unless the"
              + " topic {} has message.timestamp.type=LogAppendTime or retention.ms=-1. This"
              + " warning is given once.",
          days,
          topic);
    }
  }

  private static boolean isOver(Sent sent) {
    if (sent.letter().message().isRevoked()) {
      return true;
    } else if (!sent.delivery().isDone()) {
      return false;
    }
    try {
      sent.delivery().get();
      return true;
    } catch (ExecutionException e) {
      throw new ConnectException(
          "The dead-letter topic did not take the bad message at " + sent.letter(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
