package io.cdfconnect.cli.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.Version;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.json.Json;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The verdicts, with all that a bug report needs to say about where they come from. */
public final class ProbeReport implements Report {
  private final Connection connection;
  private final Map<String, Verdict> verdicts;
  private final List<String> leftBehind;
  private final Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  ProbeReport(Connection connection, Map<String, Verdict> verdicts, List<String> leftBehind) {
    this.connection = connection;
    this.verdicts = verdicts;
    this.leftBehind = leftBehind;
  }

  public boolean hasFindings() {
    return count(Verdict.Kind.REFUTED) > 0 || !leftBehind.isEmpty();
  }

  @Override
  public List<String> lines() {
    Table table = new Table().add("ASSUMPTION", "VERDICT", "EVIDENCE");
    verdicts.forEach(
        (name, verdict) -> table.add(name, verdict.kind().toString(), verdict.evidence()));
    List<String> lines = new ArrayList<>(table.lines());
    lines.add("");
    lines.add(
        Stream.of(Verdict.Kind.values())
            .map(kind -> count(kind) + " " + kind)
            .collect(Collectors.joining(", ", "", ".")));
    lines.add(
        "cdf-connect %s probed project %s at %s on %s."
            .formatted(Version.get(), connection.project(), connection.baseUrl(), time));
    lines.addAll(
        leftBehind.isEmpty()
            ? List.of("Everything that the probes created has been deleted.")
            : leftBehind);
    return lines;
  }

  @Override
  public JsonNode json() {
    ObjectNode json =
        Json.object()
            .put("version", Version.get())
            .put("project", connection.project())
            .put("baseUrl", connection.baseUrl().toString())
            .put("time", time.toString());
    ArrayNode all = json.putArray("assumptions");
    verdicts.forEach(
        (name, verdict) ->
            all.addObject()
                .put("name", name)
                .put("verdict", verdict.kind().toString())
                .put("evidence", verdict.evidence()));
    leftBehind.forEach(json.putArray("leftBehind")::add);
    return json;
  }

  private long count(Verdict.Kind kind) {
    return verdicts.values().stream().filter(verdict -> verdict.kind() == kind).count();
  }
}
