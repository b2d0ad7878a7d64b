package io.cdfconnect.sandbox.campaign;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.sandbox.workload.StaleValue;
import io.cdfconnect.sandbox.workload.Tally;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The tallies as a Markdown table, with a column for each kind of data. */
final class ResultsTable {
  /** Marks a figure that does not apply to a kind of data. */
  private static final long NONE = -1;

  private final List<Tally> tallies;
  private final StringBuilder text = new StringBuilder();

  private ResultsTable(List<Tally> tallies) {
    this.tallies = tallies;
  }

  static String of(List<Tally> tallies) {
    ResultsTable table = new ResultsTable(tallies);
    table.line("", Tally::kind);
    table.text.append("|-|").append("-:|".repeat(tallies.size())).append('\n');
    table.row("Changes sent", Tally::changes);
    table.sinkRow("Messages that carried them", t -> t.messages().good());
    table.row("Items left", Tally::items);
    table.row("Changes back in Kafka", Tally::returned);
    table.sinkRow("Bad messages", t -> t.messages().bad());
    table.sinkRow("Stale, traced to a timeout", t -> traced(t, StaleValue.Cause.TIMED_OUT));
    table.sinkRow("Stale, traced to a freeze", t -> traced(t, StaleValue.Cause.FROZEN));
    table.row("**Stale, untraced**", t -> t.inCdf().stale());
    table.row("**Lost**", t -> t.inCdf().lost());
    table.row("**Deleted but present**", t -> t.inCdf().surplus());
    table.row("**Wrong in the source's topic**", t -> t.inKafka().total());
    table.row("**Duplicates**", t -> t.duplicates().orElse(NONE));
    table.sinkRow("**Missing dead letters**", t -> t.messages().unreported());
    table.sinkRow("**Wrong dead letters**", t -> t.messages().wronglyReported().size());
    return table.text.toString();
  }

  private static long traced(Tally tally, StaleValue.Cause cause) {
    return tally.traced().stream().filter(stale -> stale.cause() == cause).count();
  }

  private void sinkRow(String name, ToLongFunction<Tally> figure) {
    row(name, tally -> tally.messages().good() > 0 ? figure.applyAsLong(tally) : NONE);
  }

  private void row(String name, ToLongFunction<Tally> figure) {
    line(
        name,
        tally -> {
          long value = figure.applyAsLong(tally);
          return value == NONE ? "" : String.format(Locale.ROOT, "%,d", value);
        });
  }

  private void line(String name, Function<Tally, String> cell) {
    text.append("| %-31s |".formatted(name))
        .append(tallies.stream().map(cell).map(" %10s |"::formatted).collect(joining()))
        .append('\n');
  }
}
