package io.cdfconnect.sandbox.io;

/** A failure whose message says enough without a stack trace. */
public class SandboxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public SandboxException(String message) {
    super(message);
  }

  public SandboxException(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }
}
