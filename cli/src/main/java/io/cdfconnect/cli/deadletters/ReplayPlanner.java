package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.deadletters.Decision.Action;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides which dead letters of one topic can go back on it. It must be shown every message from
 * the oldest of them on.
 *
 * <p>A replay goes to the end of the topic, so it would undo any later change to the same thing.
 * Within a partition, "later" goes by the offset at which a message was first written, so a replay
 * of ours counts where its original stood. Between partitions only the timestamps can tell.
 */
final class ReplayPlanner {
  /**
   * What the user has allowed.
   *
   * @param again whether to replay a message that has failed after a replay
   * @param force whether to replay in spite of later messages
   */
  record Permissions(boolean again, boolean force) {}

  /** What is known so far about one dead letter. */
  private static final class Candidate {
    final DeadLetter letter;
    final Footprint footprint;
    final long firstOffset;
    boolean originalSeen;
    @Nullable Place replayedAs;
    @Nullable String overtaken;

    Candidate(DeadLetter letter, Footprint footprint) {
      this.letter = letter;
      this.footprint = footprint;
      this.firstOffset = ReplayMarks.firstOffset(letter.message());
    }
  }

  private record Watch(Candidate candidate, Footprint.Part part) {}

  private final Function<ConsumerRecord<byte[], byte[]>, Footprint> footprints;
  private final Permissions permissions;

  /** By partition, and then in the order in which they were first written. */
  private final List<Candidate> candidates;

  /** A topic that was deleted and created again can have several dead letters from one place. */
  private final Map<Place, List<Candidate>> byPlace = new HashMap<>();

  /** The candidates that no later message has overtaken yet, by each thing that they change. */
  private final Map<Object, List<Watch>> watches = new HashMap<>();

  ReplayPlanner(
      List<DeadLetter> letters,
      Function<ConsumerRecord<byte[], byte[]>, Footprint> footprints,
      Permissions permissions) {
    this.footprints = footprints;
    this.permissions = permissions;
    candidates =
        letters.stream()
            .map(letter -> new Candidate(letter, footprints.apply(letter.message())))
            .sorted(
                Comparator.comparing((Candidate each) -> each.letter.message().partition())
                    .thenComparing(each -> each.firstOffset))
            .toList();
    for (Candidate candidate : candidates) {
      byPlace.computeIfAbsent(candidate.letter.place(), unused -> new ArrayList<>()).add(candidate);
      Set<Footprint.Part> parts = new HashSet<>(candidate.footprint.parts());
      if (candidate.letter.message().key() == null) {
        parts.add(Footprint.ANYTHING);
      } else {
        parts.remove(Footprint.ANYTHING);
      }
      for (Footprint.Part part : parts) {
        watches
            .computeIfAbsent(part.subject(), unused -> new ArrayList<>())
            .add(new Watch(candidate, part));
      }
    }
  }

  void see(ConsumerRecord<byte[], byte[]> message) {
    for (Place copied : ReplayMarks.in(message)) {
      withSameBytes(copied, message).forEach(candidate -> candidate.replayedAs = Place.of(message));
    }
    List<Candidate> asDeadLetter = withSameBytes(Place.of(message), message);
    asDeadLetter.forEach(candidate -> candidate.originalSeen = true);
    if (!watches.isEmpty()) {
      Footprint footprint = footprints.apply(message);
      // The sink may have read what is bad here, such as with a converter that the worker sets.
      boolean misread = footprint.fault() != null && asDeadLetter.isEmpty();
      // Dead letters of one partition go back in their order, so they do not overtake each other.
      overtake(message, misread ? footprint.orAnything() : footprint, asDeadLetter.isEmpty());
    }
  }

  /** The decisions, in the order in which to replay. */
  List<Decision> finish() {
    Deque<Decision> decisions = new ArrayDeque<>();
    for (int i = candidates.size() - 1; i >= 0; i--) {
      Candidate candidate = candidates.get(i);
      Decision decision = decide(candidate);
      if (decision.action() == Action.HOLD_BACK && candidate.originalSeen) {
        // Its good items may be in CDF, so it is a later message like any other.
        overtake(candidate.letter.message(), candidate.footprint, true);
      }
      decisions.addFirst(decision);
    }
    return List.copyOf(decisions);
  }

  private Decision decide(Candidate candidate) {
    DeadLetter letter = candidate.letter;
    if (candidate.replayedAs != null) {
      return new Decision(
          letter, Action.REPLAYED_BEFORE, "Its replay is " + candidate.replayedAs + ".");
    }
    if (candidate.firstOffset != letter.message().offset() && !permissions.again()) {
      return new Decision(
          letter,
          Action.HOLD_BACK,
          "It is a replay that has failed again. --again replays it once more.");
    }
    String risk = candidate.overtaken;
    if (risk == null && !candidate.originalSeen) {
      risk =
          "The topic no longer holds the original, so a later message or a replay may have gone too.";
    }
    if (risk != null) {
      return new Decision(letter, permissions.force() ? Action.REPLAY : Action.HOLD_BACK, risk);
    }
    String fault = candidate.footprint.fault();
    return new Decision(
        letter,
        Action.REPLAY,
        fault == null ? "" : "With this config it will fail again. " + fault);
  }

  private void overtake(
      ConsumerRecord<byte[], byte[]> message, Footprint footprint, boolean inOwnPartition) {
    long firstOffset = ReplayMarks.firstOffset(message);
    for (Footprint.Part part : footprint.parts()) {
      List<Watch> watching = watches.getOrDefault(part.subject(), List.of());
      for (Watch watch : watching) {
        Candidate candidate = watch.candidate();
        ConsumerRecord<byte[], byte[]> earlier = candidate.letter.message();
        boolean isLater =
            message.partition() == earlier.partition()
                ? inOwnPartition && firstOffset > candidate.firstOffset
                : message.timestamp() >= earlier.timestamp();
        if (isLater && candidate.overtaken == null && part.overlaps(watch.part())) {
          candidate.overtaken =
              "The later message %s %s.".formatted(Place.of(message), part.clash());
        }
      }
      if (!watching.isEmpty()
          && watching.removeIf(watch -> watch.candidate().overtaken != null)
          && watching.isEmpty()) {
        watches.remove(part.subject());
      }
    }
  }

  private List<Candidate> withSameBytes(Place place, ConsumerRecord<byte[], byte[]> message) {
    return byPlace.getOrDefault(place, List.of()).stream()
        .filter(each -> Arrays.equals(each.letter.message().key(), message.key()))
        .filter(each -> Arrays.equals(each.letter.message().value(), message.value()))
        .toList();
  }
}
