package io.cdfconnect.sink.events;

import io.cdfconnect.common.api.EventsApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.pipeline.Item;
import io.cdfconnect.sink.pipeline.Lane;
import io.cdfconnect.sink.pipeline.Limits;
import io.cdfconnect.sink.pipeline.Outcome;
import io.cdfconnect.sink.pipeline.Reply;
import java.util.List;

/** Deletes events. */
record DeleteLane(EventsApi api) implements Lane<EventWrite> {

  @Override
  public Limits limits() {
    return Limits.items(EventsApi.MAX_ITEMS);
  }

  @Override
  public Budget budget() {
    return EventsApi.BUDGET;
  }

  @Override
  public Merge merge(EventWrite earlier, EventWrite later) {
    return Merge.REPLACE;
  }

  @Override
  public Reply<EventWrite> send(List<Item<EventWrite>> items) {
    api.delete(items.stream().map(item -> item.last().externalId()).toList());
    return Reply.all(Outcome.STORED);
  }
}
