package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.anyOf;
import static io.cdfconnect.cli.probe.Workspace.items;
import static io.cdfconnect.cli.probe.Workspace.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.models.StreamsApi;
import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.model.ModelKeys;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Probes of lookups, and of how CDF words a refusal. */
final class ProjectProbes {
  private ProjectProbes() {}

  static Verdict inspectComplete(Workspace cdf) {
    AccessApi.Access access = new AccessApi(cdf.client).inspect();
    if (access.grants().isEmpty()) {
      return Verdict.held("CDF shows none of the login's capabilities.");
    }
    List<Map.Entry<Capability, String>> lookups =
        List.of(
            Map.entry(TimeSeriesApi.READ, "/timeseries/byids"),
            Map.entry(ListedResource.EVENTS.read(), "/events/byids"),
            Map.entry(SubscriptionsApi.READ, "/timeseries/subscriptions/byids"));
    for (Map.Entry<Capability, String> lookup : lookups) {
      if (access.lacks(lookup.getKey()) && isAllowed(cdf, lookup.getValue())) {
        return Verdict.refuted(
            "CDF does not show %s, but allows %s.".formatted(lookup.getKey(), lookup.getValue()));
      }
    }
    return Verdict.held(
        "Of time series, events and subscriptions, the login can read only what CDF shows.");
  }

  private static boolean isAllowed(Workspace cdf, String path) {
    try {
      cdf.post(path, anyOf("{'externalId':'%s'}".formatted(cdf.name)));
      return true;
    } catch (Workspace.Forbidden e) {
      return false;
    }
  }

  static Verdict spaceWording(Workspace cdf) {
    return cdf.refusalOf("/models/instances", items(new ProbeSpace(cdf).id("a").toString()))
        .map(error -> Verdict.of(ModelsApi.saysAbsent(cdf.name, error), error.toString()))
        .orElseGet(
            () ->
                Verdict.refuted(
                    "CDF took a node in the space " + cdf.name + ", which does not exist."));
  }

  static Verdict unitsLookup(Workspace cdf) {
    try {
      JsonNode found =
          cdf.post(
              "/units/byids",
              anyOf(
                  "{'externalId':'temperature:deg_c'},{'externalId':'length:%s'}"
                      .formatted(cdf.name)));
      return Verdict.of(
          found.size() == 1,
          "With this login, a lookup of a known and an unknown unit found " + found.size() + ".");
    } catch (Workspace.Forbidden | RefusedException e) {
      return Verdict.refuted(String.valueOf(e.getMessage()));
    }
  }

  /** Reads one record of the config's own stream, as its validation may. */
  static Verdict recordSyncStart(Workspace cdf) {
    if (!(cdf.config.values().get(ModelKeys.STREAM) instanceof String name) || name.isEmpty()) {
      return Verdict.notTestable("It takes a config that names a stream in cdf.stream.");
    }
    StreamsApi.RecordStream stream = new StreamsApi(cdf.client).get(name);
    String age =
        (Duration.ofMillis(Math.max(0, cdf.client.now() - stream.createdTime())).toMinutes() + 2)
            + "m-ago";
    return cdf.refusalOf(
            CdfRequest.post("/streams/{}/records/sync", name)
                .json(json("{'limit':1,'initializeCursor':'%s'}".formatted(age))))
        .map(error -> Verdict.refuted("A sync from " + age + " got " + error))
        .orElseGet(
            () -> Verdict.held("A sync of the stream " + name + " can start at " + age + "."));
  }

  static Verdict rawMissingTable(Workspace cdf) {
    String database = items("{'name':'%s'}".formatted(cdf.name));
    cdf.create("a RAW database", "/raw/dbs", database, database);
    return cdf.refusalOf(CdfRequest.get("/raw/dbs/{}/tables/{}/rows", cdf.name, "absent"))
        .map(error -> Verdict.of(RawApi.isNoTable(error), error.toString()))
        .orElseGet(() -> Verdict.refuted("CDF listed the rows of a table that does not exist."));
  }
}
