package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What jq programs may spend on one Kafka message. All runs on that message share it, on one thread
 * at a time. A bound is passed with an unchecked exception, which jq's {@code try} does not catch.
 */
public final class JqBudget {
  private static final long MIB = 1 << 20;
  private static final long LARGEST_MESSAGE = 16 * MIB;
  private static final int MAX_DEPTH = 1000;
  private static final int STEPS_BETWEEN_CLOCK_READINGS = 1 << 16;
  private static final int BYTES_IN_A_STEP = 32;

  /** jackson-jq passes nothing of ours down its tree, but for a slow lookup by name. */
  private static final ThreadLocal<@Nullable JqBudget> CURRENT = new ThreadLocal<>();

  private final long messageBytes;
  private final long maxSteps;
  private final long maxHeld;
  private final long maxOutputs;
  private final ValueSizes sizes;
  private long steps;
  private long nextCheck = STEPS_BETWEEN_CLOCK_READINGS;
  private long firstClockReading = -1;
  private long held;
  private long outputs;
  private long outputLength;
  private int depth;

  /** The bounds grow with the size of the message, which is counted unpacked. */
  public JqBudget(long messageBytes) {
    this.messageBytes = Math.max(0, Math.min(messageBytes, LARGEST_MESSAGE));
    maxSteps = 20_000_000 + 32 * this.messageBytes;
    maxHeld = 32 * MIB + 4 * this.messageBytes;
    maxOutputs = Math.min(250_000 + this.messageBytes / 4, 1_000_000);
    sizes = new ValueSizes(8 * MIB + 2 * this.messageBytes, this::step);
  }

  static JqBudget current() {
    return Objects.requireNonNull(CURRENT.get());
  }

  /** Makes a budget this thread's, and returns the one that it replaces. */
  static @Nullable JqBudget use(@Nullable JqBudget budget) {
    JqBudget previous = CURRENT.get();
    CURRENT.set(budget);
    return previous;
  }

  void step(long count) {
    steps += count;
    if (steps > nextCheck) {
      if (steps > maxSteps) {
        throw JqError.bound("takes more than %,d steps", maxSteps);
      }
      nextCheck = Math.min(maxSteps, steps + STEPS_BETWEEN_CLOCK_READINGS);
      checkClock();
    }
  }

  /** Counts the work of reading or writing text. */
  void scan(long characters) {
    step(characters / BYTES_IN_A_STEP);
  }

  /**
   * The last resort, for work inside jackson-jq that cannot be counted, such as printing a large
   * value for an error's text. It reads the thread's CPU time, which a busy machine does not add
   * to.
   */
  void checkClock() {
    long now = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long maxSeconds = 10 + 4 * messageBytes / MIB;
    if (firstClockReading < 0) {
      firstClockReading = now;
    } else if (now - firstClockReading > TimeUnit.SECONDS.toNanos(maxSeconds)) {
      throw JqError.bound("takes more than %,d seconds of CPU time", maxSeconds);
    }
  }

  void enter() {
    step(1);
    if (++depth > MAX_DEPTH) {
      throw tooDeep();
    }
  }

  void leave() {
    depth--;
  }

  static BadMessageException tooDeep() {
    return JqError.bound("recurses more than %,d expressions deep, or fills the stack", MAX_DEPTH);
  }

  /** Counts memory that is about to be filled, and the work of filling it. */
  void allocate(long bytes) {
    hold(bytes);
    scan(bytes);
  }

  /** Counts memory as in use, or as free again if the number is negative. */
  void hold(long bytes) {
    held += bytes;
    if (held > maxHeld) {
      throw JqError.bound("holds more than %,d bytes of memory", maxHeld);
    }
  }

  long held() {
    return held;
  }

  ValueSizes sizes() {
    return sizes;
  }

  void countOutput(JsonNode output) {
    outputs += output.isArray() ? Math.max(1, output.size()) : 1;
    if (outputs > maxOutputs) {
      throw JqError.bound("gives more than %,d items", maxOutputs);
    }
    outputLength += sizes.length(output);
    if (outputLength > maxHeld) {
      throw JqError.bound("gives more than %,d characters of output", maxHeld);
    }
  }
}
