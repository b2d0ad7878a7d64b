package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.control.Landings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Compares what was sent of one kind of data with what CDF holds and its source has returned. */
final class Checker {
  private static final int EXAMPLES = 10;

  private final UnfencedWriters unfenced;
  private final boolean exactlyOnce;
  private final Versions sent = new Versions();
  private final WriteHistory landed = new WriteHistory();
  private final Versions returned = new Versions();
  private final VersionCounts returnedCounts = new VersionCounts();

  /** With {@code exactlyOnce}, the source may return a version only as often as it landed. */
  Checker(UnfencedWriters unfenced, boolean exactlyOnce) {
    this.unfenced = unfenced;
    this.exactlyOnce = exactlyOnce;
  }

  boolean isExactlyOnce() {
    return exactlyOnce;
  }

  void sent(Change change) {
    sent.apply(change);
  }

  /** Unlike the other methods, this may be called from any thread. */
  void landed(Change change, Landings.Call call) {
    landed.add(change, call);
  }

  void returned(Change change) {
    returned.apply(change);
    returnedCounts.add(change.version());
  }

  long changesSent() {
    return sent.changes();
  }

  Tally tally(String kind, Stream<Change> inCdf, Tally.Messages messages) {
    Versions stored = new Versions();
    inCdf.forEach(stored::apply);

    // A source returns what CDF holds, so a traced value is expected in its topic as well.
    Versions expected = sent.copy();
    List<StaleValue> traced = new ArrayList<>();
    Map<Integer, List<WriteHistory.Write>> writesByItem = landed.of(sent.differences(stored));
    writesByItem.forEach(
        (item, writes) ->
            unfenced
                .trace(item, sent.versionOf(item), stored.versionOf(item), writes)
                .ifPresent(traced::add));
    traced.forEach(
        stale -> expected.apply(new Change(stale.item(), stored.versionOf(stale.item()))));

    List<String> untraced =
        expected.differences(stored).stream()
            .limit(EXAMPLES)
            .mapToObj(
                item ->
                    "Item %d should be at version %d, and is at %d after these writes: %s"
                        .formatted(
                            item,
                            sent.versionOf(item),
                            stored.versionOf(item),
                            writesByItem.getOrDefault(item, List.of())))
            .toList();
    return new Tally(
        kind,
        sent.changes(),
        sent.items(),
        returned.changes(),
        messages,
        expected.faultsOf(stored),
        untraced,
        traced,
        expected.faultsOf(returned),
        exactlyOnce
            ? OptionalLong.of(returnedCounts.excessOver(landed.counts()))
            : OptionalLong.empty());
  }
}
