package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** One try that failed in a way that may pass. */
public final class TransientFault extends CdfException {
  private static final long serialVersionUID = 1L;

  /** What the fault says about the request that met it. */
  public enum Kind {
    /** CDF may be down, or unable to handle this request. */
    FAILED,
    /** CDF asks for fewer requests, whatever they hold. */
    THROTTLED,
    /** CDF works, but something that the request needs is not there yet. */
    NOT_READY
  }

  private final Kind kind;
  private final Culprit culprit;
  private final Duration retryAfter;

  private TransientFault(Kind kind, Culprit culprit, String message, Duration retryAfter) {
    super(message);
    this.kind = kind;
    this.culprit = culprit;
    this.retryAfter = retryAfter;
  }

  /** The culprit is blamed if the fault outlasts the retry timeout. */
  TransientFault(Culprit culprit, String message, Duration retryAfter) {
    this(Kind.FAILED, culprit, message, retryAfter);
  }

  TransientFault(Culprit culprit, String message) {
    this(culprit, message, Duration.ZERO);
  }

  /** The request timeout passed without a reply. */
  TransientFault(Culprit culprit, String message, TimeoutException cause) {
    this(culprit, message);
    initCause(cause);
  }

  public TransientFault(Kind kind, String message) {
    this(kind, Culprit.RESOURCE, message, Duration.ZERO);
  }

  /** A fault that CDF reported for a resource or an item. */
  public static TransientFault of(CdfError error) {
    return of(Culprit.RESOURCE, error);
  }

  static TransientFault of(Culprit culprit, CdfError error) {
    Kind kind = error.status() == 429 ? Kind.THROTTLED : Kind.FAILED;
    return new TransientFault(kind, culprit, error.toString(), error.retryAfter());
  }

  /** The same fault, with the name of the call in front of its message. */
  TransientFault in(CdfRequest request) {
    return new TransientFault(kind, culprit, request + ": " + getMessage(), retryAfter);
  }

  public Kind kind() {
    return kind;
  }

  public Duration retryAfter() {
    return retryAfter;
  }

  /** Whether CDF, and not the token issuer, took too long. */
  boolean isCdfTimeout() {
    return getCause() instanceof TimeoutException && culprit == Culprit.BASE_URL;
  }

  Culprit culprit() {
    return culprit;
  }
}
