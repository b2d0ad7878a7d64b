package io.cdfconnect.sink.datapoints.write;

import static io.cdfconnect.sink.spi.Outcome.Kind.SUSPECT;
import static io.cdfconnect.sink.spi.Outcome.Kind.UNEXPLAINED;
import static java.util.Objects.requireNonNull;

import io.cdfconnect.common.api.timeseries.SeriesId;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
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

  private final DatapointInsertWriter writer;
  private final SeriesTypes types;
  private final List<SeriesBatch> batches;
  private final Reply<Point> reply = Reply.all(Outcome.STORED);

  /** Those whose series this attempt has tried to create. */
  private final Set<SeriesBatch> tried = new HashSet<>();

  InsertAttempt(DatapointInsertWriter writer, List<SeriesBatch> batches) {
    this.writer = writer;
    this.types = writer.types;
    this.batches = batches;
  }

  Reply<Point> run() {
    for (int round = 0; round < MAX_ROUNDS && open().findAny().isPresent(); round++) {
      List<SeriesBatch> sent = prepare();
      try {
        if (!sent.isEmpty()) {
          writer.api.insert(InsertRequest.encode(sent));
        }
        for (SeriesBatch batch : sent) {
          types.stored(batch.series, batch.asString());
          settle(batch, Outcome.STORED, batch::misfit);
        }
      } catch (RefusedException refusal) {
        learnFrom(refusal, sent);
      }
    }
    batches.stream()
        .filter(batch -> batch.outcome().kind() != Outcome.Kind.STORED)
        .forEach(batch -> reply.with(batch.item, batch.outcome()));
    return reply;
  }

  private Stream<SeriesBatch> open() {
    return batches.stream().filter(batch -> batch.outcome().kind() == Outcome.Kind.RESEND);
  }

  private List<SeriesBatch> prepare() {
    // A wrong guess spoils a whole request, so CDF is asked before any series gets strings on one.
    types.lookUp(
        ids(open().filter(s -> s.shouldSendStrings(types) && !types.isKnownString(s.series))));
    Map<Status, String> refusedStatuses = Map.copyOf(writer.refusedStatuses);
    for (SeriesBatch batch : open().toList()) {
      batch.prepare(batch.shouldSendStrings(types), refusedStatuses);
      if (batch.toSend().isEmpty()) {
        settle(batch, Outcome.DROPPED, batch::misfit);
      }
    }
    return open().toList();
  }

  /** Settles a batch, and reports the message of each of its points that has a fault. */
  private void settle(SeriesBatch batch, Outcome outcome, Function<Point, @Nullable String> fault) {
    batch.settle(outcome);
    for (Point point : batch.points) {
      String reason = fault.apply(point);
      if (reason != null) {
        reply.report(point, reason);
      }
    }
  }

  private void learnFrom(RefusedException refusal, List<SeriesBatch> sent) {
    Set<SeriesId> listed = SeriesRefusals.listed(refusal, "missing");
    List<SeriesBatch> missing = sent.stream().filter(s -> listed.contains(s.series)).toList();
    List<Status> unusual = sent.stream().flatMap(SeriesBatch::unusualStatuses).distinct().toList();
    if (!missing.isEmpty()) {
      onMissing(missing);
    } else if (SeriesRefusals.isInvalidStatus(refusal) && !unusual.isEmpty()) {
      onInvalidStatus(refusal, sent, unusual);
    } else {
      onWrongType(refusal, sent);
    }
  }

  /** A wording that is not recognised may be about types too, and a lookup costs little. */
  private void onWrongType(RefusedException refusal, List<SeriesBatch> sent) {
    List<SeriesBatch> ofWrongType =
        sent.stream().filter(s -> SeriesRefusals.isWrongType(refusal, s.asString())).toList();
    List<SeriesBatch> doubted = ofWrongType.isEmpty() ? sent : ofWrongType;
    types.lookUp(ids(doubted.stream()));
    if (doubted.stream().anyMatch(s -> s.shouldSendStrings(types) != s.asString())) {
      return;
    }
    if (ofWrongType.size() == 1) {
      types.learn(ofWrongType.get(0).series, !ofWrongType.get(0).asString());
    } else {
      Outcome.Kind kind = ofWrongType.isEmpty() ? UNEXPLAINED : SUSPECT;
      doubted.forEach(batch -> batch.settle(kind.because(refusal.getMessage())));
    }
  }

  private void onInvalidStatus(RefusedException e, List<SeriesBatch> sent, List<Status> unusual) {
    Function<Status, String> reason =
        status ->
            "The status is %s; expected one that CDF knows, in the same letter case. Correct the message, or %s. %s"
                .formatted(status, DatapointsConfig.STATUS, e.getMessage());
    if (unusual.size() == 1 && writer.refusedStatuses.size() < MAX_REFUSED_STATUSES) {
      writer.refusedStatuses.put(unusual.get(0), reason.apply(unusual.get(0)));
      return;
    }
    for (SeriesBatch batch : sent) {
      batch
          .unusualStatuses()
          .findFirst()
          .map(reason)
          .map(SUSPECT::because)
          .ifPresent(batch::settle);
    }
  }

  private void onMissing(List<SeriesBatch> missing) {
    Set<SeriesBatch> toCreate = new LinkedHashSet<>();
    for (SeriesBatch batch : missing) {
      String obstacle = obstacle(batch);
      if (obstacle != null) {
        settle(batch, Outcome.DROPPED, point -> obstacle);
      } else if (tried.contains(batch) || types.isAwaited(batch.series)) {
        awaitSeries(batch);
      } else {
        toCreate.add(batch);
      }
    }
    if (!toCreate.isEmpty()) {
      create(toCreate);
    }
    open().filter(batch -> types.isAwaited(batch.series)).forEach(InsertAttempt::awaitSeries);
  }

  private void create(Set<SeriesBatch> missing) {
    Map<SeriesId, SeriesBatch> wanted = new LinkedHashMap<>();
    missing.forEach(batch -> wanted.put(batch.series, batch));
    if (!tried.isEmpty()) {
      // CDF names only some of the missing series at a time, so find the rest in one go.
      Set<SeriesId> absent = types.lookUp(ids(open().filter(s -> !tried.contains(s))));
      open().filter(s -> absent.contains(s.series)).forEach(s -> wanted.put(s.series, s));
      wanted.values().removeIf(batch -> types.isAwaited(batch.series) || obstacle(batch) != null);
    }
    Map<SeriesId, Boolean> isString = writer.firstTypes(wanted.keySet());
    Map<SeriesCreator, List<NewSeries>> newSeries = new LinkedHashMap<>();
    for (SeriesBatch batch : wanted.values()) {
      if (isString.containsKey(batch.series) || !batch.points.stream().allMatch(Point::hasValue)) {
        SeriesDetails details = detailsToCreate(batch);
        // Nulls alone tell nothing, and get CDF's default type.
        newSeries
            .computeIfAbsent(writer.creator(details), unused -> new ArrayList<>())
            .add(details.toNewSeries(batch.series, isString.getOrDefault(batch.series, false)));
        tried.add(batch);
      } else if (missing.contains(batch)) {
        settle(batch, Outcome.DROPPED, Point::doubt);
      }
    }
    newSeries.forEach(
        (creator, series) ->
            creator.create(
                series, (id, refusal) -> requireNonNull(wanted.get(id)).settle(refusal)));
  }

  private @Nullable String obstacle(SeriesBatch batch) {
    return writer.creator(detailsToCreate(batch)).obstacle(batch.series);
  }

  /** The details of the first point whose route may create the series, else of the first of all. */
  private SeriesDetails detailsToCreate(SeriesBatch batch) {
    return batch.points.stream()
        .map(point -> point.series.details())
        .distinct()
        .filter(details -> writer.creator(details).obstacle(batch.series) == null)
        .findFirst()
        .orElse(batch.points.get(0).series.details());
  }

  private static List<SeriesId> ids(Stream<SeriesBatch> batches) {
    return batches.map(batch -> batch.series).toList();
  }

  private static void awaitSeries(SeriesBatch batch) {
    batch.settle(Outcome.notReady("the new time series " + batch.series + " has not appeared yet"));
  }
}
