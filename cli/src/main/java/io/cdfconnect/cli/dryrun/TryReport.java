package io.cdfconnect.cli.dryrun;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.Preview;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** Shows a row for each write, skip, warning and bad message. */
record TryReport(List<MessageResult> results, List<String> notes) implements Report {
  /** Text that could be mistaken for a number, a null or nothing is shown in quotes. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile(
          "(?s)|null|true|false|NaN|[-+]?[\\d.,]+([eE][-+]?\\d+)?|[\\s\"].*|.*\\s|.*\\p{Cc}.*");

  boolean hasBadMessages() {
    return results.stream().anyMatch(result -> result.bad != null);
  }

  @Override
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (!results.isEmpty()) {
      lines.addAll(table().lines());
      lines.add("");
    }
    lines.add(
        "%s: %s, %d skipped, %d bad, %s. Nothing was sent to CDF."
            .formatted(
                Report.count(results.size(), "message"),
                Report.count(sum(result -> result.writes.size()), "write"),
                sum(result -> result.skipped == null ? 0 : 1),
                sum(result -> result.bad == null ? 0 : 1),
                Report.count(sum(result -> result.warnings.size()), "warning")));
    lines.addAll(notes);
    return lines;
  }

  private Table table() {
    List<String> columns = columns();
    List<String> head = new ArrayList<>(List.of("MESSAGE", "ACTION"));
    columns.forEach(name -> head.add(name.replaceAll("(?=[A-Z])", " ").toUpperCase(Locale.ROOT)));
    if (columns.isEmpty()) {
      head.add("REASON");
    }
    Table table = new Table().add(head);
    for (MessageResult result : results) {
      for (Preview write : result.writes) {
        List<String> row = new ArrayList<>(List.of(result.label, write.action()));
        columns.forEach(name -> row.add(cell(write.fields().path(name))));
        table.add(row);
      }
      if (result.skipped != null) {
        table.add(result.label, "skip", result.skipped);
      }
      result.warnings.forEach(warning -> table.add(result.label, "warning", warning));
      if (result.bad != null) {
        table.add(result.label, "bad", result.bad);
      }
    }
    return table;
  }

  /**
   * Every field of any write. A field that only some have follows the one that it follows there.
   */
  private List<String> columns() {
    List<String> columns = new ArrayList<>();
    for (MessageResult result : results) {
      for (Preview write : result.writes) {
        int next = 0;
        for (Map.Entry<String, JsonNode> field : write.fields().properties()) {
          if (!columns.contains(field.getKey())) {
            columns.add(next, field.getKey());
          }
          next = columns.indexOf(field.getKey()) + 1;
        }
      }
    }
    return columns;
  }

  private static String cell(JsonNode value) {
    if (value.isTextual() && !NEEDS_QUOTES.matcher(value.textValue()).matches()) {
      return value.textValue();
    }
    if (value.isDouble()) {
      double number = value.doubleValue();
      boolean isWhole = number == Math.rint(number) && Math.abs(number) < 1e15;
      return isWhole ? Long.toString((long) number) : Double.toString(number);
    }
    return value.toString();
  }

  private int sum(ToIntFunction<MessageResult> count) {
    return results.stream().mapToInt(count).sum();
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.object();
    ArrayNode messages = json.putArray("messages");
    for (MessageResult result : results) {
      ObjectNode message = messages.addObject().put("message", result.label);
      ArrayNode writes = message.putArray("writes");
      result.writes.forEach(
          write -> writes.addObject().put("action", write.action()).setAll(write.fields()));
      result.warnings.forEach(message.putArray("warnings")::add);
      message.put("skipped", result.skipped).put("bad", result.bad);
    }
    notes.forEach(json.putArray("notes")::add);
    return json;
  }
}
