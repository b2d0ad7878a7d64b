package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import java.time.Duration;
import java.util.concurrent.TimeoutException;

/** One try that failed in a way that may pass. */
final class TransientFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final Culprit culprit;
  private final Duration retryAfter;

  /** The culprit is blamed if the fault outlasts the retry timeout. */
  TransientFault(Culprit culprit, String message, Duration retryAfter) {
    super(message, null, false, false);
    this.culprit = culprit;
    this.retryAfter = retryAfter;
  }

  TransientFault(Culprit culprit, String message) {
    this(culprit, message, Duration.ZERO);
  }

  /** The request timeout passed without a reply. */
  TransientFault(Culprit culprit, String message, TimeoutException cause) {
    super(message, cause, false, false);
    this.culprit = culprit;
    this.retryAfter = Duration.ZERO;
  }

  /** Whether CDF, and not the token issuer, took too long. */
  boolean isCdfTimeout() {
    return getCause() instanceof TimeoutException && culprit == Culprit.BASE_URL;
  }

  Culprit culprit() {
    return culprit;
  }

  Duration retryAfter() {
    return retryAfter;
  }
}
