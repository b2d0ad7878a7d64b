package io.cdfconnect.sink.spi;

import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import java.util.IdentityHashMap;
import java.util.Map;

/** The outcomes of one request's items. */
public final class Reply<W extends Write> {
  private final Outcome usual;
  private final IdentityHashMap<BatchItem<W>, Outcome> exceptions = new IdentityHashMap<>();
  private final IdentityHashMap<W, String> reports = new IdentityHashMap<>();

  private Reply(Outcome usual) {
    this.usual = usual;
  }

  /** Every item has this outcome, unless {@link #with} gives it another. */
  public static <W extends Write> Reply<W> all(Outcome outcome) {
    return new Reply<>(outcome);
  }

  /** Sets the outcome of one of the items that the writer was given. */
  public Reply<W> with(BatchItem<W> item, Outcome outcome) {
    exceptions.put(item, outcome);
    return this;
  }

  /**
   * Reports the message of a write that the writer left out of its item, such as text among the
   * points of a numeric series. This spares the search for the culprit. The write stays in its
   * item, so the writer leaves it out again if the item comes back; the message is reported once.
   * Only for writers that never replace, since a replaced write is not brought back.
   */
  public void report(W write, String reason) {
    reports.putIfAbsent(write, reason);
  }

  /** What became of this item. */
  public Outcome outcome(BatchItem<W> item) {
    return exceptions.isEmpty() ? usual : exceptions.getOrDefault(item, usual);
  }

  public Map<W, String> reports() {
    return reports;
  }
}
