package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import net.thisptr.jackson.jq.PathOutput;
import net.thisptr.jackson.jq.exception.JsonQueryException;

/**
 * The memory that one evaluation holds. jackson-jq passes each value on by a call, so a value is
 * garbage when that call returns, unless something has collected it. Whatever collects values says
 * so here. A program that streams therefore pays for one reading at a time.
 */
final class HeldMemory implements AutoCloseable {
  /** Computes a value, and tells the budget of the memory that it needs before it fills it. */
  interface Computation {
    JsonNode compute(JqBudget budget) throws JsonQueryException;
  }

  private final JqBudget budget = JqBudget.current();
  private final long start = budget.held();
  private long own;

  /** Passes a computed value on, and holds its memory for as long as that takes. */
  static void emit(PathOutput output, Computation computation) throws JsonQueryException {
    JqBudget budget = JqBudget.current();
    long before = budget.held();
    long bytes = 0;
    try {
      JsonNode value;
      try {
        value = computation.compute(budget);
      } finally {
        bytes = budget.held() - before;
      }
      if (bytes > 0) {
        budget.sizes().check(value);
      }
      output.emit(value, null);
    } finally {
      budget.hold(-bytes);
    }
  }

  /** Keeps a value. It costs no more than all that is new since the start, which may be nothing. */
  void keep(JsonNode value) {
    long fresh = budget.held() - start - own;
    allocate(ValueSizes.SLOT + (fresh <= 0 ? 0 : Math.min(fresh, budget.sizes().heap(value))));
  }

  /** Keeps a value in place of those kept before. */
  void keepOnly(JsonNode value) {
    long fresh = budget.held() - start;
    long bytes = fresh <= 0 ? 0 : Math.min(fresh, budget.sizes().heap(value));
    budget.hold(bytes - own);
    own = bytes;
  }

  void allocate(long bytes) {
    own += bytes;
    budget.allocate(bytes);
  }

  void release(long bytes) {
    own -= bytes;
    budget.hold(-bytes);
  }

  @Override
  public void close() {
    budget.hold(-own);
  }
}
