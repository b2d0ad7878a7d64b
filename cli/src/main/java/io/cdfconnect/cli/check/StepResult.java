package io.cdfconnect.cli.check;

import java.util.List;
import java.util.Locale;

/** What one step of a check has found. */
record StepResult(String step, Status status, List<String> details) {
  enum Status {
    OK,
    /** CDF does not show enough to tell. */
    UNKNOWN,
    FAILED,
    /** An earlier step has failed. */
    SKIPPED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
