package io.cdfconnect.cli.terminal;

/** The exit codes that every command shares. */
public final class ExitCode {
  public static final int ALL_WELL = 0;
  public static final int FINDINGS = 1;
  public static final int WRONG_CALL = 2;

  private ExitCode() {}

  public static int of(boolean hasFindings) {
    return hasFindings ? FINDINGS : ALL_WELL;
  }
}
