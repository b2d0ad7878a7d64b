package io.cdfconnect.sink.spi;

import io.cdfconnect.common.client.TransientFault;

/**
 * What became of one item of a request.
 *
 * <p>Unless the identity itself is refused, merged writes are tried apart before any is reported.
 * The reasons end up in dead letters and logs: give CDF's message and request id.
 */
public sealed interface Outcome {

  /** CDF has the item. */
  Outcome STORED = new Stored();

  /** There was nothing to change, or all of the item was {@linkplain Reply#report reported}. */
  Outcome DROPPED = new Dropped();

  /** Not written, only because another item spoiled the request: it goes again at once. */
  Outcome RESEND = new Resend();

  /**
   * The item met a transient fault. It goes again after a backoff, until the retry timeout, and a
   * batch that keeps failing is halved.
   */
  static Outcome retry(TransientFault fault) {
    return new Retry(fault);
  }

  /** CDF works, but cannot take this item yet. It goes again after a backoff. */
  static Outcome notReady(String reason) {
    return new Retry(new TransientFault(TransientFault.Kind.NOT_READY, reason));
  }

  /** This very item is refused for its own content. */
  static Outcome refused(String reason) {
    return new Refused(reason);
  }

  /**
   * One or more of the items with this outcome is refused for its own content, and CDF does not say
   * which. They are halved until the culprit stands alone, and it is reported.
   */
  static Outcome suspect(String reason) {
    return new Suspect(reason, Cause.CONTENT);
  }

  /**
   * Like {@link #suspect}, for an item that points to something which does not exist, or needs a
   * unique value that another holds. An earlier write may yet change that, so nothing is reported
   * until those have settled.
   */
  static Outcome missingTarget(String reason) {
    return new Suspect(reason, Cause.MISSING_TARGET);
  }

  /**
   * Like {@link #suspect}, for a refusal that the writer does not recognise. It may be a full
   * quota, so a lone item is held until something shows that CDF takes other writes of its kind.
   */
  static Outcome unexplained(String reason) {
    return new Suspect(reason, Cause.UNKNOWN);
  }

  /**
   * Like {@link #unexplained}, for a refusal of the item's identity, such as a series that cannot
   * be created. All of its writes share that fate, so they are not tried apart.
   */
  static Outcome unexplainedIdentity(String reason) {
    return new Suspect(reason, Cause.UNKNOWN_OF_IDENTITY);
  }

  /** See {@link #STORED}. */
  record Stored() implements Outcome {}

  /** See {@link #DROPPED}. */
  record Dropped() implements Outcome {}

  /** See {@link #RESEND}. */
  record Resend() implements Outcome {}

  /** See {@link #retry} and {@link #notReady}. */
  record Retry(TransientFault fault) implements Outcome {}

  /** See {@link #refused}. */
  record Refused(String reason) implements Outcome {}

  /** See {@link #suspect}, {@link #missingTarget} and {@link #unexplained}. */
  record Suspect(String reason, Cause cause) implements Outcome {}

  /** What is known about a refusal that names no item. */
  enum Cause {
    CONTENT,
    MISSING_TARGET,
    UNKNOWN,
    UNKNOWN_OF_IDENTITY;

    public boolean isRecognised() {
      return this == CONTENT || this == MISSING_TARGET;
    }
  }
}
