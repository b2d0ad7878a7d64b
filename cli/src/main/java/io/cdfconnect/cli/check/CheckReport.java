package io.cdfconnect.cli.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.probe.ProbeReport;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.json.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a line for each step, and then the probes' results if there are any. */
record CheckReport(List<StepResult> steps, @Nullable ProbeReport probes) implements Report {
  boolean hasFindings() {
    return steps.stream().anyMatch(step -> step.status() == StepResult.Status.FAILED)
        || (probes != null && probes.hasFindings());
  }

  @Override
  public List<String> lines() {
    Table table = new Table().add("STEP", "RESULT", "DETAIL");
    for (StepResult step : steps) {
      table.add(
          step.step(), step.status().toString(), step.details().stream().findFirst().orElse(""));
      step.details().stream().skip(1).forEach(detail -> table.add("", "", detail));
    }
    List<String> lines = new ArrayList<>(table.lines());
    if (probes != null) {
      lines.add("");
      lines.addAll(probes.lines());
    }
    return lines;
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.object();
    ArrayNode all = json.putArray("steps");
    for (StepResult step : steps) {
      ObjectNode one =
          all.addObject().put("step", step.step()).put("result", step.status().toString());
      step.details().forEach(one.putArray("details")::add);
    }
    return probes == null ? json : json.set("probes", probes.json());
  }
}
