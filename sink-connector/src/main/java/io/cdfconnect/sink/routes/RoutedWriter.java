package io.cdfconnect.sink.routes;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.List;

/**
 * Sends the writes of routes through a sink's writer, and names the route in each refusal. Routes
 * share requests whenever their sink gives them the same writer.
 */
record RoutedWriter<W extends Write>(BatchWriter<W> writer) implements BatchWriter<RoutedWrite<W>> {

  /** An item as the sink's writer sees it. */
  private record Unwrapped<W extends Write>(List<W> writes) implements BatchItem<W> {}

  @Override
  public BatchLimits limits() {
    return writer.limits();
  }

  @Override
  public Budget budget() {
    return writer.budget();
  }

  @Override
  public String quota() {
    return writer.quota();
  }

  @Override
  public Merge merge(RoutedWrite<W> earlier, RoutedWrite<W> later) {
    return writer.merge(earlier.write(), later.write());
  }

  @Override
  public List<RoutedWrite<W>> split(RoutedWrite<W> whole) {
    return writer.split(whole.write()).stream()
        .map(part -> new RoutedWrite<>(whole.route(), part))
        .toList();
  }

  @Override
  public List<Preview> preview(RoutedWrite<W> write) {
    return write.withRoute(writer.preview(write.write()));
  }

  @Override
  public Reply<RoutedWrite<W>> send(List<BatchItem<RoutedWrite<W>>> items) {
    List<BatchItem<W>> unwrapped = new ArrayList<>(items.size());
    for (BatchItem<RoutedWrite<W>> item : items) {
      unwrapped.add(new Unwrapped<>(item.writes().stream().map(RoutedWrite::write).toList()));
    }
    Reply<W> given = sendUnwrapped(unwrapped);
    Reply<RoutedWrite<W>> reply = Reply.all(Outcome.STORED);
    for (int i = 0; i < items.size(); i++) {
      BatchItem<RoutedWrite<W>> item = items.get(i);
      reply.with(item, withRoutes(given.outcome(unwrapped.get(i)), item));
      if (!given.reports().isEmpty()) {
        item.writes().forEach(write -> passOnReport(write, given, reply));
      }
    }
    return reply;
  }

  private Reply<W> sendUnwrapped(List<BatchItem<W>> items) {
    try {
      return writer.send(items);
    } catch (RefusedException e) {
      return Reply.all(Outcome.unexplained(String.valueOf(e.getMessage())));
    }
  }

  private void passOnReport(RoutedWrite<W> write, Reply<W> from, Reply<RoutedWrite<W>> to) {
    String reason = from.reports().get(write.write());
    if (reason != null) {
      to.report(write, write.route().explain(reason));
    }
  }

  private Outcome withRoutes(Outcome outcome, BatchItem<RoutedWrite<W>> item) {
    if (outcome instanceof Outcome.Refused refused) {
      return Outcome.refused(explain(refused.reason(), item));
    }
    if (outcome instanceof Outcome.Suspect suspect) {
      return new Outcome.Suspect(explain(suspect.reason(), item), suspect.cause());
    }
    return outcome;
  }

  private String explain(String reason, BatchItem<RoutedWrite<W>> item) {
    return item.writes().stream()
        .map(RoutedWrite::route)
        .distinct()
        .map(route -> route.explain(reason))
        .collect(joining(" "));
  }
}
