package io.cdfconnect.sink.events;

import static io.cdfconnect.sink.events.EventField.ASSET_IDS;
import static io.cdfconnect.sink.events.EventField.DATA_SET_ID;
import static io.cdfconnect.sink.events.EventField.END_TIME;
import static io.cdfconnect.sink.events.EventField.START_TIME;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.events.EventsApi;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Outcome.Kind;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Upserts events, which CDF cannot: it creates them, and updates those that turn out to exist. */
record EventUpsertWriter(EventsApi api, EventLinks links, TaskMetrics metrics)
    implements BatchWriter<EventWrite> {
  private static final Pattern ABOUT_TIMES = Pattern.compile("(?i)(start|end) ?time");

  @Override
  public BatchLimits limits() {
    return new BatchLimits(EventsApi.BUDGET, EventsApi.MAX_ITEMS);
  }

  /**
   * A later patch must not hide what CDF would refuse in an earlier one: a missing link, or one
   * time that is on the wrong side of the stored other.
   */
  @Override
  public Merge merge(EventWrite earlier, EventWrite later) {
    JsonNode first = earlier.fields();
    JsonNode second = later.fields();
    boolean safe =
        earlier.links().equals(later.links())
            && first.has(START_TIME.field()) == first.has(END_TIME.field())
            && first.path(ASSET_IDS.field()).equals(second.path(ASSET_IDS.field()))
            && first.path(DATA_SET_ID.field()).equals(second.path(DATA_SET_ID.field()));
    return safe ? Merge.COMBINE : Merge.NEVER;
  }

  @Override
  public Reply<EventWrite> send(List<BatchItem<EventWrite>> items) {
    Reply<EventWrite> reply = Reply.all(Outcome.STORED);
    EventLinks.Attempt attempt = links.new Attempt();
    List<BatchItem<EventWrite>> existing = write(items, this::create, "duplicated", attempt, reply);
    List<BatchItem<EventWrite>> deletedSince =
        write(existing, this::update, "missing", attempt, reply);
    deletedSince.forEach(
        item ->
            reply.with(item, Outcome.notReady("the event was deleted while it was being updated")));
    return reply;
  }

  @Override
  public Supplier<Preview> preview(EventWrite write) {
    return write::preview;
  }

  /**
   * Makes one kind of call. CDF refuses it whole, so it is made again without what a refusal names;
   * each round has fewer items or links than the last.
   *
   * @param list where a refusal names the events that need the other kind of call
   * @return those events
   */
  private List<BatchItem<EventWrite>> write(
      List<BatchItem<EventWrite>> items,
      Consumer<List<LinkedEvent>> call,
      String list,
      EventLinks.Attempt attempt,
      Reply<EventWrite> reply) {
    List<BatchItem<EventWrite>> setAside = new ArrayList<>();
    List<LinkedEvent> drafts = attempt.drafts(items, reply);
    while (!drafts.isEmpty()) {
      try {
        call.accept(drafts);
        metrics.add(Counter.SKIPS, drafts.stream().mapToLong(LinkedEvent::droppedLinks).sum());
        break;
      } catch (RefusedException e) {
        Set<String> named =
            Set.copyOf(e.error().details().path(list).findValuesAsText("externalId"));
        List<BatchItem<EventWrite>> rest = new ArrayList<>();
        drafts.forEach(
            draft -> (named.contains(draft.externalId()) ? setAside : rest).add(draft.item()));
        if (rest.size() == drafts.size() && !attempt.learnFrom(e.error(), rest)) {
          rest.forEach(item -> reply.with(item, unnamed(e)));
          break;
        }
        drafts = attempt.drafts(rest, reply);
      } catch (TransientFault e) {
        drafts.forEach(draft -> reply.with(draft.item(), Outcome.retry(e)));
        break;
      }
    }
    return setAside;
  }

  private void create(List<LinkedEvent> drafts) {
    api.create(drafts.stream().map(LinkedEvent::asNew).toList());
  }

  private void update(List<LinkedEvent> drafts) {
    List<JsonNode> changes =
        drafts.stream()
            .filter(draft -> !draft.fields().isEmpty())
            .map(LinkedEvent::asChange)
            .toList();
    if (!changes.isEmpty()) {
      api.update(changes);
    }
  }

  private static Outcome unnamed(RefusedException refusal) {
    boolean aboutTimes = ABOUT_TIMES.matcher(refusal.error().message()).find();
    return (aboutTimes ? Kind.SUSPECT : Kind.UNEXPLAINED).because(refusal.getMessage());
  }
}
