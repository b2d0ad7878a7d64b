package io.cdfconnect.common.client;

/**
 * One task's part of CDF's budgets.
 *
 * @param main the budget that the connector's data moves under
 * @param maxConcurrent {@code cdf.max.concurrent.requests}, for the whole connector
 */
public record Allowance(Budget main, int maxConcurrent, int task, int tasks) {
  /** For a client that works alone and moves no data. */
  public static final Allowance ALONE =
      new Allowance(Budget.LOOKUPS, Budget.LOOKUPS.concurrency(), 0, 1);

  int concurrency(Budget budget) {
    // Only the main budget can be raised: the setting says nothing of the project's other limits.
    boolean raised = budget.name().equals(main.name()) && maxConcurrent > main.concurrency();
    int total = raised ? maxConcurrent : Math.min(maxConcurrent, budget.concurrency());
    return Math.max(1, total / tasks + (task < total % tasks ? 1 : 0));
  }

  double requestsPerSecond(Budget budget) {
    return budget.requestsPerSecond() / tasks;
  }
}
