package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.NewSeries;
import io.cdfconnect.sink.datapoints.details.SeriesDetails;
import io.cdfconnect.sink.datapoints.series.SeriesCreator;
import io.cdfconnect.sink.datapoints.series.SeriesRefusals;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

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
   * What a task's attempts share.
   *
   * @param creators the one for each config that points come from
   * @param refusedStatuses each with the reason to give
   * @param underWay the batches of every running attempt, oldest first
   */
  record Shared(
      TimeSeriesApi api,
      SeriesTypes types,
      Map<AbstractConfig, SeriesCreator> creators,
      Map<Status, String> refusedStatuses,
      Queue<List<SeriesBatch>> underWay) {}

  private final Shared shared;
  private final SeriesTypes types;
  private final Map<SeriesId, SeriesBatch> open = new LinkedHashMap<>();
  private final Reply<Points> reply = Reply.all(Outcome.RESEND);

  /** Those whose series this attempt has tried to create. */
  private final Set<SeriesBatch> tried = new HashSet<>();

  InsertAttempt(Shared shared, List<SeriesBatch> batches) {
    this.shared = shared;
    this.types = shared.types();
    batches.forEach(batch -> open.put(batch.series, batch));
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
    List<SeriesBatch> batches = List.copyOf(open.values());
    // A wrong guess spoils a whole request, so CDF is asked before any series gets strings on one.
    types.lookUp(
        ids(
            batches.stream()
                .filter(s -> s.shouldSendStrings(types) && !types.isKnownString(s.series))));
    Map<Status, String> refusedStatuses = Map.copyOf(shared.refusedStatuses());
    for (SeriesBatch batch : batches) {
      batch.prepare(batch.shouldSendStrings(types), refusedStatuses);
      if (batch.toSend().isEmpty()) {
        batch.reportLeftOut(reply);
        settle(batch, Outcome.DROPPED);
      }
    }
    return List.copyOf(open.values());
  }

  private void stored(SeriesBatch batch) {
    types.stored(batch.series, batch.asString());
    batch.reportLeftOut(reply);
    settle(batch, Outcome.STORED);
  }

  private void settle(SeriesBatch batch, Outcome outcome) {
    open.remove(batch.series);
    reply.with(batch.item, outcome);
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
    types.lookUp(ids(doubted.stream()));
    if (doubted.stream().anyMatch(s -> s.shouldSendStrings(types) != s.asString())) {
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
    doubted.forEach(batch -> settle(batch, outcome));
    return !open.isEmpty();
  }

  /** Returns whether any batch can be the cause. */
  private boolean onInvalidStatus(RefusedException refusal, List<SeriesBatch> sent) {
    List<Status> unusual = sent.stream().flatMap(SeriesBatch::unusualStatuses).distinct().toList();
    if (unusual.size() == 1 && shared.refusedStatuses().size() < MAX_REFUSED_STATUSES) {
      shared.refusedStatuses().put(unusual.get(0), invalidStatus(unusual.get(0), refusal));
    } else {
      for (SeriesBatch batch : sent) {
        batch
            .unusualStatuses()
            .findFirst()
            .ifPresent(status -> settle(batch, Outcome.suspect(invalidStatus(status, refusal))));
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
    for (SeriesBatch batch : missing) {
      String obstacle = obstacle(batch);
      if (obstacle != null) {
        batch.report(reply, point -> obstacle);
        settle(batch, Outcome.DROPPED);
      } else if (tried.contains(batch) || types.isAwaited(batch.series)) {
        awaitSeries(batch);
      } else {
        toCreate.add(batch);
      }
    }
    if (!toCreate.isEmpty()) {
      create(toCreate);
    }
    open.values().stream()
        .filter(s -> types.isAwaited(s.series))
        .toList()
        .forEach(this::awaitSeries);
  }

  private void create(Set<SeriesBatch> missing) {
    Set<SeriesBatch> wanted = new LinkedHashSet<>(missing);
    if (!tried.isEmpty()) {
      // CDF names only some of the missing series at a time, so find the rest in one go.
      types
          .possiblyAbsent(ids(open.values().stream().filter(s -> !tried.contains(s))))
          .forEach(id -> wanted.add(openBatch(id)));
      wanted.removeIf(batch -> types.isAwaited(batch.series) || obstacle(batch) != null);
    }
    Map<SeriesId, Boolean> isString = firstTypes(Set.copyOf(ids(wanted.stream())));
    Map<SeriesCreator, List<NewSeries>> newSeries = new LinkedHashMap<>();
    for (SeriesBatch batch : wanted) {
      if (isString.containsKey(batch.series)
          || batch.points().stream().anyMatch(point -> !point.hasValue())) {
        SeriesDetails details = detailsToCreate(batch);
        // Nulls alone tell nothing, and get CDF's default type.
        newSeries
            .computeIfAbsent(creator(details), unused -> new ArrayList<>())
            .add(details.toNewSeries(batch.series, isString.getOrDefault(batch.series, false)));
        tried.add(batch);
      } else if (missing.contains(batch)) {
        batch.report(reply, Point::doubt);
        settle(batch, Outcome.DROPPED);
      }
    }
    newSeries.forEach(
        (creator, series) ->
            creator.create(series, (id, outcome) -> settle(openBatch(id), outcome)));
  }

  private @Nullable String obstacle(SeriesBatch batch) {
    return creator(detailsToCreate(batch)).obstacle(batch.series);
  }

  /** The details of the first point whose route may create the series, else of the first of all. */
  private SeriesDetails detailsToCreate(SeriesBatch batch) {
    return batch.points().stream()
        .map(point -> point.series.details())
        .distinct()
        .filter(details -> creator(details).obstacle(batch.series) == null)
        .findFirst()
        .orElse(batch.points().get(0).series.details());
  }

  private SeriesCreator creator(SeriesDetails details) {
    return Objects.requireNonNull(shared.creators().get(details.config()));
  }

  /** The type that each series' first telling point asks for. It may be in an earlier request. */
  private Map<SeriesId, Boolean> firstTypes(Set<SeriesId> ids) {
    Map<SeriesId, Boolean> isString = new HashMap<>();
    for (List<SeriesBatch> request : shared.underWay()) {
      for (SeriesBatch batch : request) {
        if (ids.contains(batch.series)) {
          batch.points().stream()
              .filter(Point::tellsType)
              .findFirst()
              .ifPresent(point -> isString.putIfAbsent(batch.series, point.asksForStrings()));
        }
      }
    }
    return isString;
  }

  private SeriesBatch openBatch(SeriesId series) {
    return Objects.requireNonNull(open.get(series));
  }

  private static List<SeriesId> ids(Stream<SeriesBatch> batches) {
    return batches.map(batch -> batch.series).toList();
  }

  private void awaitSeries(SeriesBatch batch) {
    settle(
        batch, Outcome.notReady("the new time series " + batch.series + " has not appeared yet"));
  }
}
