package io.cdfconnect.sink.instances;

import io.cdfconnect.common.api.InstancesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.sink.pipeline.Item;
import io.cdfconnect.sink.pipeline.Lane;
import io.cdfconnect.sink.pipeline.Limits;
import io.cdfconnect.sink.pipeline.Outcome;
import io.cdfconnect.sink.pipeline.Reply;
import io.cdfconnect.sink.properties.Refusals;
import java.util.List;
import java.util.function.Consumer;

/** Applies or deletes instances. CDF takes or refuses such a request whole. */
final class InstancesLane implements Lane<InstanceWrite> {
  private static final Limits LIMITS = Limits.items(InstancesApi.MAX_ITEMS);

  private final Budget budget;
  private final Merge merge;
  private final Consumer<List<byte[]>> call;
  private final Refusals refusals;

  private InstancesLane(
      Budget budget, Merge merge, Consumer<List<byte[]>> call, Refusals refusals) {
    this.budget = budget;
    this.merge = merge;
    this.call = call;
    this.refusals = refusals;
  }

  static InstancesLane applying(InstancesApi api, InstancesApi.Apply how, Refusals refusals) {
    Merge merge = how.replace() ? Merge.REPLACE : Merge.COMBINE;
    return new InstancesLane(InstancesApi.APPLY, merge, items -> api.apply(items, how), refusals);
  }

  static InstancesLane deleting(InstancesApi api, Refusals refusals) {
    return new InstancesLane(InstancesApi.DELETE, Merge.REPLACE, api::delete, refusals);
  }

  @Override
  public Limits limits() {
    return LIMITS;
  }

  @Override
  public Budget budget() {
    return budget;
  }

  @Override
  public Merge merge(InstanceWrite earlier, InstanceWrite later) {
    return earlier.fixed().equals(later.fixed()) ? merge : Merge.NEVER;
  }

  @Override
  public Reply<InstanceWrite> send(List<Item<InstanceWrite>> items) {
    try {
      call.accept(items.stream().map(item -> Patches.fold(item.writes())).toList());
      return Reply.all(Outcome.STORED);
    } catch (RefusedException e) {
      return Reply.all(refusals.sort(e));
    }
  }
}
