package io.cdfconnect.sink.events;

import io.cdfconnect.common.api.events.EventsApi;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.function.Supplier;

/** Deletes events. */
record EventDeleteWriter(EventsApi api) implements BatchWriter<EventWrite> {

  @Override
  public BatchLimits limits() {
    return new BatchLimits(EventsApi.BUDGET, EventsApi.MAX_ITEMS);
  }

  @Override
  public Merge merge(EventWrite earlier, EventWrite later) {
    return Merge.REPLACE;
  }

  @Override
  public Reply<EventWrite> send(List<BatchItem<EventWrite>> items) {
    api.delete(items.stream().map(item -> item.last().externalId()).toList());
    return Reply.all(Outcome.STORED);
  }

  @Override
  public Supplier<Preview> preview(EventWrite write) {
    return write::preview;
  }
}
