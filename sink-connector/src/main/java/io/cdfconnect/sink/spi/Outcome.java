package io.cdfconnect.sink.spi;

import io.cdfconnect.common.client.TransientFault;
import org.jspecify.annotations.Nullable;

/**
 * What became of one item of a request.
 *
 * @param reason ends up in dead letters and logs, so it gives CDF's message and request id
 * @param fault is there only for a {@link Kind#RETRY}
 */
public record Outcome(Kind kind, String reason, @Nullable TransientFault fault) {
  public static final Outcome STORED = Kind.STORED.because("");
  public static final Outcome DROPPED = Kind.DROPPED.because("");
  public static final Outcome RESEND = Kind.RESEND.because("");

  /**
   * Unless the identity itself is refused, merged writes are tried apart before any is reported.
   */
  public enum Kind {
    /** CDF has the item. */
    STORED,
    /** There was nothing to change, or all of the item was {@linkplain Reply#report reported}. */
    DROPPED,
    /** It was not written, only because another item spoiled the request. It goes again at once. */
    RESEND,
    /**
     * It goes again after a backoff, until the retry timeout. A batch that keeps failing is halved.
     */
    RETRY,
    /** This very item is refused for its own content. */
    REFUSED,
    /**
     * One or more of the items with this outcome is refused for its own content, and CDF does not
     * say which. They are halved until the culprit stands alone, and it is reported.
     */
    SUSPECT,
    /**
     * This is a suspect that points to something which does not exist, or needs a unique value that
     * another holds. An earlier write may yet change that, so it waits until those have settled.
     */
    MISSING_TARGET,
    /**
     * This is a suspect of a refusal that the writer does not recognise. It may be a full quota, so
     * a lone item is held until something shows that CDF takes other writes of its kind.
     */
    UNEXPLAINED,
    /**
     * The unexplained refusal is of the item's identity, such as a series that cannot be created.
     * All of its writes share that fate, so they are not tried apart.
     */
    UNEXPLAINED_IDENTITY;

    public Outcome because(@Nullable String reason) {
      return new Outcome(this, String.valueOf(reason), null);
    }
  }

  /** The item met a transient fault. */
  public static Outcome retry(TransientFault fault) {
    return new Outcome(Kind.RETRY, "", fault);
  }

  /** CDF works, but cannot take this item yet. */
  public static Outcome notReady(String reason) {
    return retry(new TransientFault(TransientFault.Kind.NOT_READY, reason));
  }
}
