package io.cdfconnect.common.client;

/** CDF refused the request for its content, or gave a fault that the request asked to see. */
public final class RefusedException extends CdfException {
  private static final long serialVersionUID = 1L;

  private final transient CdfError error;

  public RefusedException(String call, CdfError error) {
    super("CDF refused " + call + " with " + error);
    this.error = error;
  }

  public CdfError error() {
    return error;
  }
}
