package io.cdfconnect.common.client;

/** The calling thread was interrupted, or the client closed. A request under way may still land. */
public final class CancelledException extends CdfException {
  private static final long serialVersionUID = 1L;

  public CancelledException() {
    super("The call to CDF was cancelled");
  }

  /** For a caught {@link InterruptedException}: keeps the thread marked as interrupted. */
  public static CancelledException byInterrupt() {
    Thread.currentThread().interrupt();
    return new CancelledException();
  }
}
