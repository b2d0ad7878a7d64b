package io.cdfconnect.cli.deadletters;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.Secrets;
import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shows how many dead letters each reason has, with the newest of them as a sample. */
record CountsReport(
    DeadLetterTopic topic, List<ReasonCounts.Group> groups, List<String> notes, Secrets secrets)
    implements Report {
  private static final int LONGEST_SAMPLE = 300;

  @Override
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (!groups.isEmpty()) {
      Table table = new Table().add("COUNT", "REASON AND SAMPLE");
      for (ReasonCounts.Group group : groups) {
        DeadLetter sample = group.newest();
        table.add(String.valueOf(group.count()), sample.reason());
        table.add("", "  from:  " + sample.place());
        table.add("", "  key:   " + excerpt(sample.message().key()));
        table.add("", "  value: " + excerpt(sample.message().value()));
      }
      lines.addAll(table.lines());
      lines.add("");
    }
    lines.add(
        "%s has %s in %s."
            .formatted(topic.connector(), Report.count(total(), "dead letter"), topic.name()));
    lines.addAll(notes);
    return lines;
  }

  @Override
  public JsonNode json() {
    ObjectNode json =
        Json.object()
            .put("connector", topic.connector())
            .put("topic", topic.name())
            .put("count", total());
    ArrayNode reasons = json.putArray("reasons");
    for (ReasonCounts.Group group : groups) {
      DeadLetter sample = group.newest();
      reasons
          .addObject()
          .put("count", group.count())
          .put("reason", sample.reason())
          .putObject("sample")
          .put("message", sample.place().toString())
          .put("key", Bytes.show(sample.message().key()))
          .put("value", Bytes.show(sample.message().value()));
    }
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  private long total() {
    return groups.stream().mapToLong(ReasonCounts.Group::count).sum();
  }

  /** Secrets are hidden first, since one that the cut has halved would not be recognised. */
  private String excerpt(byte @Nullable [] bytes) {
    return Text.shorten(
        secrets.hide(Objects.requireNonNullElse(Bytes.show(bytes), "(none)")), LONGEST_SAMPLE);
  }
}
