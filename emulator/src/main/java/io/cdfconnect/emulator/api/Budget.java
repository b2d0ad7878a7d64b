package io.cdfconnect.emulator.api;

/** One of CDF's request budgets, for the whole project and for each login; 0 is no limit. */
public record Budget(
    String name, int perSecond, int perSecondEach, int concurrent, int concurrentEach) {
  /** For an API whose limits CDF does not state. */
  public static final Budget UNDOCUMENTED = new Budget("undocumented", 0, 0, 0, 0);
}
