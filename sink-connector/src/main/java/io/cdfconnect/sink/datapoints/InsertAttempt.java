package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.datapoints.SeriesCreator.Wish;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * Gets one request's points stored. Each refusal teaches something (a series to create, a type, a
 * status that CDF lacks), after which all that is left goes again: CDF does not say whether a
 * refused insert stored anything, and a repeated point does no harm.
 */
final class InsertAttempt {
  /** What is left after this many refusals goes back to the pipeline. */
  private static final int MAX_ROUNDS = 10;

  private static final int MAX_REFUSED_STATUSES = 1000;

  /**
   * What a task's deliveries share.
   *
   * @param refusedStatuses each with the reason to give
   * @param underWay the shipments of every running delivery, oldest first
   */
  record Shared(
      TimeSeriesApi api,
      SeriesTypes types,
      SeriesCreator creator,
      Map<Status, String> refusedStatuses,
      Queue<List<SeriesBatch>> underWay) {}

  private final Shared shared;
  private final SeriesTypes types;
  private final Set<SeriesBatch> open;
  private final Reply<Points> reply = Reply.all(Outcome.RESEND);

  /** Those whose series this delivery has tried to create. */
  private final Set<SeriesBatch> tried = new HashSet<>();

  InsertAttempt(Shared shared, List<SeriesBatch> shipments) {
    this.shared = shared;
    this.types = shared.types();
    this.open = new LinkedHashSet<>(shipments);
  }

  Reply<Points> run() {
    for (int round = 0; round < MAX_ROUNDS && !open.isEmpty(); round++) {
      List<SeriesBatch> sent = prepare();
      try {
        if (!sent.isEmpty()) {
          shared.api().insert(InsertRequest.encode(sent));
        }
        sent.forEach(this::stored);
      } catch (RefusedException refusal) {
        if (!learnFrom(refusal, sent)) {
          break;
        }
      }
    }
    return reply;
  }

  private List<SeriesBatch> prepare() {
    List<SeriesBatch> shipments = List.copyOf(open);
    types.settleGuesses(shipments);
    Map<Status, String> refusedStatuses = Map.copyOf(shared.refusedStatuses());
    for (SeriesBatch shipment : shipments) {
      shipment.prepare(types.sendAsStrings(shipment), refusedStatuses);
      if (shipment.toSend().isEmpty()) {
        shipment.reportLeftOut(reply);
        settle(shipment, Outcome.DROPPED);
      }
    }
    return List.copyOf(open);
  }

  private void stored(SeriesBatch shipment) {
    types.stored(shipment);
    shipment.reportLeftOut(reply);
    settle(shipment, Outcome.STORED);
  }

  private void settle(SeriesBatch shipment, Outcome outcome) {
    open.remove(shipment);
    reply.with(shipment.item, outcome);
  }

  /** Returns whether another round is worth it. */
  private boolean learnFrom(RefusedException refusal, List<SeriesBatch> sent) {
    Set<SeriesId> listed = SeriesRefusals.listed(refusal, "missing");
    List<SeriesBatch> missing = sent.stream().filter(s -> listed.contains(s.series)).toList();
    if (!missing.isEmpty()) {
      onMissing(missing);
      return true;
    }
    if (SeriesRefusals.isInvalidStatus(refusal) && onInvalidStatus(refusal, sent)) {
      return true;
    }
    List<SeriesBatch> ofWrongType =
        sent.stream().filter(s -> SeriesRefusals.isWrongType(refusal, s.asString())).toList();
    // A wording that is not recognised may be about types too, and a lookup costs little.
    List<SeriesBatch> doubted = ofWrongType.isEmpty() ? sent : ofWrongType;
    types.lookUp(doubted);
    if (doubted.stream().anyMatch(s -> types.sendAsStrings(s) != s.asString())) {
      return true;
    }
    if (ofWrongType.size() == 1) {
      types.learn(ofWrongType.get(0).series, !ofWrongType.get(0).asString());
      return true;
    }
    Outcome outcome =
        ofWrongType.isEmpty()
            ? Outcome.unexplained(String.valueOf(refusal.getMessage()))
            : Outcome.suspect(String.valueOf(refusal.getMessage()));
    doubted.forEach(shipment -> settle(shipment, outcome));
    return !open.isEmpty();
  }

  /** Returns whether any shipment can be the cause. */
  private boolean onInvalidStatus(RefusedException refusal, List<SeriesBatch> sent) {
    List<Status> unusual = sent.stream().flatMap(SeriesBatch::unusualStatuses).distinct().toList();
    if (unusual.size() == 1 && shared.refusedStatuses().size() < MAX_REFUSED_STATUSES) {
      shared.refusedStatuses().put(unusual.get(0), invalidStatus(unusual.get(0), refusal));
    } else {
      for (SeriesBatch shipment : sent) {
        shipment
            .unusualStatuses()
            .findFirst()
            .ifPresent(status -> settle(shipment, Outcome.suspect(invalidStatus(status, refusal))));
      }
    }
    return !unusual.isEmpty();
  }

  private static String invalidStatus(Status status, RefusedException refusal) {
    return "The status is %s; expected one that CDF knows, in the same letter case. Correct the message, or %s. %s"
        .formatted(status, DatapointsConfig.STATUS, refusal.getMessage());
  }

  private void onMissing(List<SeriesBatch> missing) {
    Set<SeriesBatch> toCreate = new LinkedHashSet<>();
    for (SeriesBatch shipment : missing) {
      String obstacle = shared.creator().obstacle(shipment.series);
      if (obstacle != null) {
        shipment.report(reply, point -> obstacle);
        settle(shipment, Outcome.DROPPED);
      } else if (tried.contains(shipment) || types.isAwaited(shipment.series)) {
        awaitSeries(shipment);
      } else {
        toCreate.add(shipment);
      }
    }
    if (!toCreate.isEmpty()) {
      create(toCreate);
    }
    open.stream().filter(s -> types.isAwaited(s.series)).toList().forEach(this::awaitSeries);
  }

  private void create(Set<SeriesBatch> missing) {
    Set<SeriesBatch> wanted = new LinkedHashSet<>(missing);
    if (!tried.isEmpty()) {
      // CDF names only some of the missing series at a time, so find the rest in one go.
      wanted.addAll(types.possiblyAbsent(open.stream().filter(s -> !tried.contains(s)).toList()));
      wanted.removeIf(shipment -> types.isAwaited(shipment.series));
    }
    Map<SeriesId, Boolean> isString = SeriesCreator.firstTypes(wanted, shared.underWay());
    List<Wish> wishes = new ArrayList<>();
    for (SeriesBatch shipment : wanted) {
      if (isString.containsKey(shipment.series)
          || shipment.points().stream().anyMatch(point -> !point.hasValue())) {
        // Nulls alone tell nothing, and get CDF's default type.
        wishes.add(new Wish(shipment, isString.getOrDefault(shipment.series, false)));
        tried.add(shipment);
      } else if (missing.contains(shipment)) {
        shipment.report(reply, Point::doubt);
        settle(shipment, Outcome.DROPPED);
      }
    }
    shared.creator().create(wishes, this::settle);
  }

  private void awaitSeries(SeriesBatch shipment) {
    settle(
        shipment,
        Outcome.notReady("the new time series " + shipment.series + " has not appeared yet"));
  }
}
