package io.cdfconnect.source.feed;

/** The reason why changes may be missing after a stored position. */
public enum GapCause {
  /** The position is older than CDF keeps changes. What is newer can still be read from it. */
  EXPIRED,
  /** CDF does not accept the position at all. */
  REFUSED,
  /** The position was reached with another filter or view. */
  QUERY_CHANGED
}
