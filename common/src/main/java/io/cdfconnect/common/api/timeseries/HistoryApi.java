package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the datapoints that time series have stored, oldest first. */
public record HistoryApi(CdfClient client) {
  public static final int MAX_SERIES = 100;

  /** CDF's timestamps run from the start of 1900 to the end of 2099. */
  public static final long FIRST_TIMESTAMP = -2_208_988_800_000L;

  public static final long END_OF_TIME = 4_102_444_800_000L;

  /** One series from {@code start} on. A cursor goes with the start that it was given for. */
  public record Query(long id, long start, @Nullable String cursor) {}

  /**
   * Part of one series.
   *
   * @param nextCursor null when CDF says that no more points follow
   */
  public record Slice(SeriesUpdate update, @Nullable String nextCursor) {}

  /** The slices of one reply, which has none for a series that is gone. */
  public record Slices(List<Slice> slices, int limit, long bytes) {}

  /** Reads up to {@code limit} points of each series, Bad ones too. A 408 comes as a refusal. */
  public Slices read(List<Query> queries, int limit) {
    ObjectNode body =
        Json.items(queries.stream().map(query -> item(query, limit)).toList())
            .put("ignoreUnknownIds", true);
    CdfRequest request =
        CdfRequest.post("/timeseries/data/list")
            .json(body)
            .acceptProtobuf()
            .needing(TimeSeriesApi.READ)
            .exposing(error -> error.status() == 408);
    return client.call(
        request,
        reply -> {
          // Any empty body is valid protobuf, and would read as "all these series are gone".
          String type = String.valueOf(reply.header("Content-Type"));
          boolean fromCdf = reply.body().length == 0 && reply.header("x-request-id") != null;
          if (!type.contains("protobuf") && !fromCdf) {
            throw new IOException("expected protobuf, but the content type is " + type);
          }
          return new Slices(HistoryProtobuf.read(reply.body()), limit, reply.body().length);
        });
  }

  /** Finds the internal ids of the series that exist, under every name that each has. */
  public Map<SeriesId, Long> idsOf(List<SeriesId> series) {
    Map<SeriesId, Long> ids = new HashMap<>();
    for (List<SeriesId> chunk :
        Chunks.of(series.stream().distinct().toList(), TimeSeriesApi.MAX_ITEMS)) {
      ObjectNode body =
          Json.items(chunk.stream().map(SeriesId::toJson).toList()).put("ignoreUnknownIds", true);
      for (JsonNode found :
          client.items(
              CdfRequest.post("/timeseries/byids").json(body).needing(TimeSeriesApi.READ))) {
        SeriesId.allOf(found).forEach(name -> ids.put(name, found.path("id").asLong()));
      }
    }
    return ids;
  }

  private static ObjectNode item(Query query, int limit) {
    // CDF's defaults would hide points before 1970 or after now, and all but the Good ones.
    ObjectNode item =
        Json.object()
            .put("id", query.id())
            .put("start", query.start())
            .put("end", END_OF_TIME)
            .put("limit", limit)
            .put("includeStatus", true)
            .put("ignoreBadDataPoints", false)
            .put("treatUncertainAsBad", false);
    return query.cursor() == null ? item : item.put("cursor", query.cursor());
  }
}
