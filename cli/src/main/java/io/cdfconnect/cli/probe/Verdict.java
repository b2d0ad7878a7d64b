package io.cdfconnect.cli.probe;

import java.util.Locale;

/** What a probe has found, with the evidence for it. */
record Verdict(Kind kind, String evidence) {
  enum Kind {
    HELD,
    REFUTED,
    NOT_TESTABLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  static Verdict held(String evidence) {
    return new Verdict(Kind.HELD, evidence);
  }

  static Verdict refuted(String evidence) {
    return new Verdict(Kind.REFUTED, evidence);
  }

  static Verdict notTestable(String why) {
    return new Verdict(Kind.NOT_TESTABLE, why);
  }

  static Verdict of(boolean held, String evidence) {
    return held ? held(evidence) : refuted(evidence);
  }
}
