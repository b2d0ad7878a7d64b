package io.cdfconnect.common.client;

import java.time.Duration;

/** A bearer token. Not a record, so that printing it shows nothing. */
final class Token {
  private static final Duration FOREVER = Duration.ofDays(36_500);
  private static final Duration EARLY = Duration.ofMinutes(2);

  /** Shorter text is no real token, and hiding it would garble CDF's messages. */
  private static final int SHORTEST_HIDDEN = 8;

  private final String value;
  private final long expiresNanos;
  private volatile long renewNanos;
  private volatile boolean accepted;

  /** A token that is used until CDF refuses it. */
  Token(String value) {
    this(value, FOREVER);
  }

  Token(String value, Duration lifetime) {
    long now = System.nanoTime();
    long life = (lifetime.compareTo(FOREVER) < 0 ? lifetime : FOREVER).toNanos();
    this.value = value;
    this.expiresNanos = now + life;
    this.renewNanos = expiresNanos - Math.min(EARLY.toNanos(), life / 2);
  }

  static boolean fitsHeader(String value) {
    return value.matches("[!-~]+");
  }

  String header() {
    return "Bearer " + value;
  }

  String redact(String text) {
    return value.length() < SHORTEST_HIDDEN ? text : text.replace(value, "[hidden]");
  }

  boolean due() {
    return System.nanoTime() - renewNanos >= 0;
  }

  boolean expired() {
    return System.nanoTime() - expiresNanos >= 0;
  }

  /** After a failed early renewal: the next one is due halfway to expiry. */
  void postponeRenewal() {
    long now = System.nanoTime();
    renewNanos = now + (expiresNanos - now) / 2;
  }

  void markAccepted() {
    accepted = true;
  }

  /** Whether CDF has ever taken it, in which case a 401 means only that it has expired. */
  boolean wasAccepted() {
    return accepted;
  }
}
