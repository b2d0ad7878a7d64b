package io.cdfconnect.cli.deadletters;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.deadletters.Decision.Action;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Shows what a replay does with each dead letter.
 *
 * @param done whether the messages have been written, or this is only the plan
 */
record ReplayReport(List<Decision> decisions, boolean done, List<String> notes) implements Report {
  @Override
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    List<Decision> open =
        decisions.stream().filter(each -> each.action() != Action.REPLAYED_BEFORE).toList();
    if (!open.isEmpty()) {
      Table table = new Table().add("MESSAGE", "KEY", "ACTION", "WHY");
      for (Decision decision : open) {
        DeadLetter letter = decision.letter();
        String key = Objects.requireNonNullElse(Bytes.show(letter.message().key()), "(none)");
        table.add(letter.place().toString(), key, decision.action().words, decision.why());
      }
      lines.addAll(table.lines());
      lines.add("");
    }
    lines.add(
        "%d %s, %d held back, %d replayed before."
            .formatted(
                count(Action.REPLAY),
                done ? "replayed" : "to replay",
                count(Action.HOLD_BACK),
                count(Action.REPLAYED_BEFORE)));
    if (!done && count(Action.REPLAY) > 0) {
      lines.add("This is only the plan. Add --yes to carry it out.");
    }
    lines.addAll(notes);
    return lines;
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.object().put("done", done);
    ArrayNode messages = json.putArray("messages");
    for (Decision decision : decisions) {
      messages
          .addObject()
          .put("message", decision.letter().place().toString())
          .put("key", Bytes.show(decision.letter().message().key()))
          .put("action", decision.action().words)
          .put("why", decision.why());
    }
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  long count(Action action) {
    return decisions.stream().filter(decision -> decision.action() == action).count();
  }
}
