package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.client.DeadLetter;
import java.io.PrintStream;

/** What the demo tells its reader. It remembers whether any count was wrong. */
final class Account {
  private static final int LONGEST_SAMPLE = 240;

  private final PrintStream out;
  private boolean correct = true;

  Account(PrintStream out) {
    this.out = out;
  }

  void heading(String title) {
    out.println();
    out.println(title);
  }

  /** Prints a count, as in "900 points in CDF", and fails the demo if it is not as expected. */
  void count(String what, long expected, long actual) {
    out.printf("  %5d %s%n", actual, what);
    if (actual != expected) {
      wrong("expected " + expected);
    }
  }

  /** Prints nothing unless the check failed. */
  void check(String promise, boolean kept) {
    if (!kept) {
      wrong("not true that " + promise);
    }
  }

  void sample(String label, Object value) {
    String text = value.toString();
    out.printf(
        "        %s: %s%n",
        label, text.length() > LONGEST_SAMPLE ? text.substring(0, LONGEST_SAMPLE) + "..." : text);
  }

  void deadLetter(DeadLetter letter) {
    sample("message", letter.message().text());
    out.println("        reason: " + letter.reason());
  }

  void wrong(String why) {
    correct = false;
    out.println("        WRONG: " + why);
  }

  boolean isCorrect() {
    return correct;
  }
}
