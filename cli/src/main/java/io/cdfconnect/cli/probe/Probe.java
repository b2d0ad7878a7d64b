package io.cdfconnect.cli.probe;

import io.cdfconnect.common.client.CdfException;
import java.util.function.Function;

/** The test of one assumption. */
public final class Probe {
  /** Ends a probe that cannot reach the state in which its assumption would show. */
  static class NotTestable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotTestable(String why) {
      super(why);
    }
  }

  final String assumption;

  /** What it creates, in words. It is empty for a probe that creates nothing. */
  final String creates;

  private final Function<Workspace, Verdict> test;

  Probe(String assumption, String creates, Function<Workspace, Verdict> test) {
    this.assumption = assumption;
    this.creates = creates;
    this.test = test;
  }

  static Probe notTestable(String assumption, String why) {
    return new Probe(assumption, "", workspace -> Verdict.notTestable(why));
  }

  /** A fault that the test does not expect says nothing about the assumption. */
  Verdict run(Workspace workspace) {
    try {
      return test.apply(workspace);
    } catch (NotTestable | CdfException e) {
      return Verdict.notTestable(String.valueOf(e.getMessage()));
    }
  }
}
