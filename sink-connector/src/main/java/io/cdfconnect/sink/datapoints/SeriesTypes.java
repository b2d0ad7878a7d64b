package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.SeriesId;
import io.cdfconnect.common.api.TimeSeriesApi;
import io.cdfconnect.common.client.RefusedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What is known of series' types. Numbers are simply sent as numbers, so the usual series costs no
 * lookup and no memory; CDF's refusal tells when that was wrong.
 */
final class SeriesTypes {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesTypes.class);

  /** A series can be deleted and made anew, so older knowledge condemns no message. */
  private static final Duration TRUSTED = Duration.ofSeconds(30);

  private static final int MAX_KNOWN = 100_000;

  private record Known(boolean isString, boolean createdHere, long nanos) {
    boolean isRecent() {
      return System.nanoTime() - nanos < TRUSTED.toNanos();
    }
  }

  private final TimeSeriesApi api;
  private final Map<SeriesId, Known> known = new ConcurrentHashMap<>();
  private volatile boolean mayRead = true;

  SeriesTypes(TimeSeriesApi api) {
    this.api = api;
  }

  boolean sendAsStrings(Shipment shipment) {
    Known type = known.get(shipment.series);
    if (type != null && (type.isString() || shipment.fitsNumericSeries || type.isRecent())) {
      return type.isString();
    }
    return shipment.looksLikeStrings();
  }

  /** Asks about series that would get strings on a guess, as a wrong one spoils a whole request. */
  void settleGuesses(List<Shipment> shipments) {
    lookUp(shipments.stream().filter(s -> sendAsStrings(s) && !isKnownString(s.series)).toList());
  }

  /**
   * Learns the types from CDF, if the login may read them.
   *
   * @return those for which CDF showed no series
   */
  List<Shipment> lookUp(List<Shipment> shipments) {
    List<Shipment> absent = new ArrayList<>();
    for (List<Shipment> chunk : Chunks.of(shipments, TimeSeriesApi.MAX_ITEMS)) {
      if (mayRead) {
        lookUp(chunk, absent);
      }
    }
    return absent;
  }

  private void lookUp(List<Shipment> chunk, List<Shipment> absent) {
    try {
      Map<SeriesId, Boolean> found = api.holdStrings(chunk.stream().map(s -> s.series).toList());
      for (Shipment shipment : chunk) {
        Boolean isString = found.get(shipment.series);
        if (isString == null) {
          absent.add(shipment);
        } else {
          learn(shipment.series, isString);
        }
      }
    } catch (RefusedException e) {
      // Either way the insert will tell: a lookup only saves requests.
      if (e.error().status() == 403) {
        mayRead = false;
        LOG.info(
            "The login lacks {}, so series' types are learnt from CDF's refusals, which takes more"
                + " requests.",
            TimeSeriesApi.READ);
      }
    }
  }

  void stored(Shipment shipment) {
    if (shipment.asString() && !isKnownString(shipment.series)) {
      learn(shipment.series, true);
    }
  }

  void learn(SeriesId series, boolean isString) {
    remember(series, new Known(isString, false, System.nanoTime()));
  }

  void created(SeriesId series, boolean isString) {
    remember(series, new Known(isString, true, System.nanoTime()));
  }

  boolean wasJustCreated(SeriesId series) {
    Known type = known.get(series);
    return type != null && type.createdHere() && type.isRecent();
  }

  void forget(SeriesId series) {
    known.remove(series);
  }

  private boolean isKnownString(SeriesId series) {
    Known type = known.get(series);
    return type != null && type.isString();
  }

  private void remember(SeriesId series, Known type) {
    if (known.size() >= MAX_KNOWN) {
      known.clear();
    }
    known.put(series, type);
  }
}
