package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.anyOf;
import static io.cdfconnect.cli.probe.Workspace.items;
import static io.cdfconnect.cli.probe.Workspace.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.CoreModel;
import io.cdfconnect.common.model.InstanceId;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Probes of creating time series and writing to them. */
final class SeriesProbes {
  private static final String DATA = "/timeseries/data";

  /** With their timestamps, these come to 9.9 MB. */
  private static final int STRING_POINTS = 9_500;

  private SeriesProbes() {}

  static void createSeries(Workspace cdf, boolean isString) {
    cdf.create(
        "a time series",
        "/timeseries",
        items("{'externalId':'%s','isString':%s}".formatted(cdf.name, isString)),
        anyOf("{'externalId':'%s'}".formatted(cdf.name)));
  }

  static Verdict stringRequestSize(Workspace cdf) {
    createSeries(cdf, true);
    ObjectNode series = Json.object().put("externalId", cdf.name);
    ArrayNode points = series.putArray("datapoints");
    for (int i = 0; i < STRING_POINTS; i++) {
      points.addObject().put("timestamp", 1_700_000_000_000L + i).put("value", "x".repeat(1000));
    }
    byte[] body = Json.bytes(Json.items(List.of(series)));
    String request = "A request of " + body.length + " bytes of JSON";
    return cdf.refusalOf(CdfRequest.post(DATA).json(body))
        .map(error -> Verdict.refuted(request + " got " + error))
        .orElseGet(() -> Verdict.held(request + " was taken."));
  }

  static Verdict nodeSeriesAcl(Workspace cdf) {
    if (!new AccessApi(cdf.client).inspect().lacks(TimeSeriesApi.WRITE_CLASSIC)) {
      return Verdict.notTestable("It takes a login that CDF shows to lack timeSeriesAcl:WRITE.");
    }
    String id = createNodeSeries(cdf);
    String point = items("{%s,'datapoints':[{'timestamp':1700000000000,'value':1}]}".formatted(id));
    try {
      cdf.require("the node's series", () -> cdf.refusalOf(DATA, point).isEmpty());
      return Verdict.held("A login without timeSeriesAcl:WRITE wrote a point to a node's series.");
    } catch (Workspace.Forbidden e) {
      return Verdict.refuted(String.valueOf(e.getMessage()));
    }
  }

  static Verdict nodeSeriesAppears(Workspace cdf) {
    String id = createNodeSeries(cdf);
    long start = System.nanoTime();
    return cdf.await(() -> !cdf.post("/timeseries/byids", anyOf("{" + id + "}")).isEmpty())
        ? Verdict.held(
            "The series appeared after %d ms."
                .formatted(Duration.ofNanos(System.nanoTime() - start).toMillis()))
        : Verdict.refuted("The series did not appear " + cdf.inTime() + ".");
  }

  static Verdict nodeInsertOnly(Workspace cdf) {
    ProbeSpace space = ProbeSpace.create(cdf);
    space.write(space.id("a"));
    Set<InstanceId> modified = new InstancesApi(cdf.client).createNodes(List.of(seriesNode(space)));
    return Verdict.of(
        modified.isEmpty(),
        "A write that had to skip the only node listed " + modified.size() + " as modified.");
  }

  /** Returns the field that names the series in a request. */
  private static String createNodeSeries(Workspace cdf) {
    ProbeSpace space = ProbeSpace.create(cdf);
    space.write(seriesNode(space));
    return "'instanceId':" + new InstanceId(cdf.name, "a").toJson();
  }

  private static ObjectNode seriesNode(ProbeSpace space) {
    return space.node("a", CoreModel.TIME_SERIES, json("{'type':'numeric','isStep':false}"));
  }
}
