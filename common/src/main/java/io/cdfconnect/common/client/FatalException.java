package io.cdfconnect.common.client;

/** A fault that an operator must fix. It fails the task and is never a message's fault. */
public final class FatalException extends CdfException {
  private static final long serialVersionUID = 1L;

  /** The part of the config to look at. */
  public enum Culprit {
    /** What the call was about: a stream, a view, the right to use it. */
    RESOURCE,
    BASE_URL,
    PROJECT,
    CREDENTIALS,
    SCOPES,
    TOKEN_URL,
    PROXY,
    TRUSTSTORE
  }

  private final Culprit culprit;

  /** The message says what is wrong and what to do about it. */
  public FatalException(String message) {
    this(Culprit.RESOURCE, message);
  }

  FatalException(Culprit culprit, String message) {
    super(message);
    this.culprit = culprit;
  }

  public Culprit culprit() {
    return culprit;
  }
}
