package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import java.time.Duration;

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

  Culprit culprit() {
    return culprit;
  }

  Duration retryAfter() {
    return retryAfter;
  }
}
