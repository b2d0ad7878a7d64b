package io.cdfconnect.sink.datapoints.series;

import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.RefusedException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers what is known of the types of series. Numbers are simply sent as numbers, so the usual
 * series costs no lookup and no memory; CDF's refusal tells when that was wrong.
 */
public final class SeriesTypes {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesTypes.class);

  /** A series can be deleted and made anew, so older knowledge condemns no message. */
  private static final Duration TRUSTED = Duration.ofSeconds(30);

  private static final int MAX_KNOWN = 100_000;

  private record Known(boolean isString, boolean awaited, long nanos) {
    boolean isRecent() {
      return System.nanoTime() - nanos < TRUSTED.toNanos();
    }
  }

  private final TimeSeriesApi api;
  private final Map<SeriesId, Known> known = new ConcurrentHashMap<>();
  private volatile boolean mayRead = true;

  public SeriesTypes(TimeSeriesApi api) {
    this.api = api;
  }

  /**
   * Whether to send points to this series as strings.
   *
   * @param fitNumeric whether a numeric series would take all of them
   * @param guess the answer while the series' type is unknown
   */
  public boolean sendAsStrings(SeriesId series, boolean fitNumeric, boolean guess) {
    Known type = known.get(series);
    if (type != null && (type.isString() || fitNumeric || type.isRecent())) {
      return type.isString();
    }
    return guess;
  }

  /**
   * Learns the types from CDF, if the login may read them, and returns the series that are worth
   * trying to create. Without a lookup that is every classic series, since creating one that exists
   * changes nothing.
   */
  public Set<SeriesId> lookUp(List<SeriesId> ids) {
    Set<SeriesId> absent = new HashSet<>();
    for (List<SeriesId> chunk : Chunks.of(ids, TimeSeriesApi.MAX_ITEMS)) {
      Map<SeriesId, Boolean> found = mayRead ? holdStrings(chunk) : Map.of();
      for (SeriesId id : chunk) {
        Boolean isString = found.get(id);
        if (isString != null) {
          learn(id, isString);
        } else if (mayRead || id instanceof SeriesId.External) {
          absent.add(id);
        }
      }
    }
    return absent;
  }

  private Map<SeriesId, Boolean> holdStrings(List<SeriesId> ids) {
    try {
      return api.holdStrings(ids);
    } catch (RefusedException e) {
      // Either way the insert will tell: a lookup only saves requests.
      if (e.error().status() == 403) {
        mayRead = false;
        LOG.info(
            "The login lacks {}, so series' types are learnt from CDF's refusals, which takes more"
                + " requests.",
            TimeSeriesApi.READ);
      }
      return Map.of();
    }
  }

  /** Notes that CDF took points of this type. */
  public void stored(SeriesId series, boolean asString) {
    Known type = known.get(series);
    if (type == null ? asString : type.awaited() || type.isString() != asString) {
      learn(series, asString);
    }
  }

  public void learn(SeriesId series, boolean isString) {
    remember(series, new Known(isString, false, System.nanoTime()));
  }

  void created(SeriesId series, boolean isString) {
    remember(series, new Known(isString, series instanceof SeriesId.Instance, System.nanoTime()));
  }

  /** Whether its node was just written: CDF makes the series in the background. */
  public boolean isAwaited(SeriesId series) {
    Known type = known.get(series);
    return type != null && type.awaited() && type.isRecent();
  }

  void forget(SeriesId series) {
    known.remove(series);
  }

  public boolean isKnownString(SeriesId series) {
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
