package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes and deletes datapoints, and creates and looks up their series. */
public record TimeSeriesApi(CdfClient client) {
  /** The most series in one call about datapoints. */
  public static final int MAX_SERIES = 10_000;

  public static final int MAX_POINTS = 100_000;

  /** The most series in one call that creates or looks up. */
  public static final int MAX_ITEMS = 1000;

  /** CDF documents no budget here; four full requests are 400,000 points under way. */
  public static final Budget DATAPOINTS = new Budget("datapoint writes", 4);

  // The first list governs classic series. The second probably governs those of nodes.
  public static final Capability WRITE = Capability.write("timeSeriesAcl", "dataModelInstancesAcl");
  public static final Capability READ = Capability.read("timeSeriesAcl", "dataModelInstancesAcl");
  public static final Capability WRITE_CLASSIC = Capability.write("timeSeriesAcl");

  /** The points of a series from {@code begin} up to, but without, {@code end}. */
  public record Range(SeriesId series, long begin, long end) {}

  /** Sends an encoded {@code DataPointInsertionRequest}. */
  public void insert(byte[] protobuf) {
    client.send(
        CdfRequest.post("/timeseries/data").protobuf(protobuf).within(DATAPOINTS).needing(WRITE));
  }

  public void delete(List<Range> ranges) {
    List<ObjectNode> items =
        ranges.stream()
            .map(
                range ->
                    range
                        .series()
                        .toJson()
                        .put("inclusiveBegin", range.begin())
                        .put("exclusiveEnd", range.end()))
            .toList();
    client.send(
        CdfRequest.post("/timeseries/data/delete")
            .json(Json.items(items))
            .within(DATAPOINTS)
            .needing(WRITE));
  }

  /** Creates all or none. If some exist, the refusal lists them as {@code duplicated}. */
  public void create(List<ObjectNode> items) {
    client.send(CdfRequest.post("/timeseries").json(Json.items(items)).needing(WRITE_CLASSIC));
  }

  /**
   * Whether each series holds strings, under every name that it has. Unknown series are left out. A
   * 403 comes as a refusal, since a login may write series that it cannot read.
   */
  public Map<SeriesId, Boolean> holdStrings(List<SeriesId> ids) {
    JsonNode body =
        Json.items(ids.stream().map(SeriesId::toJson).toList()).put("ignoreUnknownIds", true);
    return client.call(
        CdfRequest.post("/timeseries/byids")
            .json(body)
            .needing(READ)
            .exposing(error -> error.status() == 403),
        reply -> {
          Map<SeriesId, Boolean> found = new HashMap<>();
          for (JsonNode series : reply.json().required("items")) {
            boolean isString = series.required("isString").asBoolean();
            SeriesId.allOf(series).forEach(id -> found.put(id, isString));
          }
          return found;
        });
  }
}
