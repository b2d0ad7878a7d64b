package io.cdfconnect.sink.spi;

import io.cdfconnect.common.client.CdfError;
import org.jspecify.annotations.Nullable;

/**
 * What became of one item of a request.
 *
 * <p>Whatever the kind of refusal, merged writes are tried apart before any message is reported.
 * The reasons end up in dead letters and logs: give CDF's message and request id.
 */
public sealed interface Outcome {

  /** CDF has the item. */
  Outcome STORED = new Stored();

  /** Nothing was left to send, because all of the item was {@linkplain Reply#report reported}. */
  Outcome DROPPED = new Dropped();

  /** Not written, only because another item spoiled the request: it goes again at once. */
  Outcome RESEND = new Resend();

  /** Not written for a passing reason: it goes again after a backoff, until the retry timeout. */
  static Outcome retry(String reason) {
    return new Retry(reason, null);
  }

  /** As {@link #retry(String)}, honouring the reply's {@code Retry-After}. */
  static Outcome retry(CdfError error) {
    return new Retry(error.toString(), error);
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
   * Like {@link #suspect}, for a refusal that the target does not recognise. It may be a full
   * quota, so a lone item is held until something shows that CDF takes other writes.
   */
  static Outcome unexplained(String reason) {
    return new Suspect(reason, Cause.UNKNOWN);
  }

  /** See {@link #STORED}. */
  record Stored() implements Outcome {}

  /** See {@link #DROPPED}. */
  record Dropped() implements Outcome {}

  /** See {@link #RESEND}. */
  record Resend() implements Outcome {}

  /** See {@link #retry(String)}. */
  record Retry(String reason, @Nullable CdfError error) implements Outcome {}

  /** See {@link #refused}. */
  record Refused(String reason) implements Outcome {}

  /** See {@link #suspect}, {@link #missingTarget} and {@link #unexplained}. */
  record Suspect(String reason, Cause cause) implements Outcome {}

  /** What is known about a refusal that names no item. */
  enum Cause {
    CONTENT,
    MISSING_TARGET,
    UNKNOWN
  }
}
