package io.cdfconnect.sink.instances;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.properties.ItemPreview;
import io.cdfconnect.sink.properties.ModelRefusals;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Applies or deletes instances. CDF takes or refuses such a request whole. */
record InstancesWriter(
    Budget budget,
    BatchWriter.Merge merge,
    Function<List<byte[]>, Outcome> call,
    ModelRefusals refusals)
    implements BatchWriter<InstanceWrite> {
  private static final BatchLimits LIMITS = BatchLimits.items(InstancesApi.MAX_ITEMS);

  /** The task's writer for these options. Routes that agree on them share its requests. */
  static InstancesWriter applying(TaskRuntime runtime, InstancesApi.Apply how) {
    InstancesApi api = new InstancesApi(runtime.client());
    Merge merge = how.replace() ? Merge.REPLACE : Merge.COMBINE;
    Function<List<byte[]>, Outcome> apply =
        items -> {
          api.apply(items, how);
          return Outcome.STORED;
        };
    return runtime.shared(
        InstancesWriter.class,
        how,
        () -> new InstancesWriter(InstancesApi.APPLY, merge, apply, refusals(runtime)));
  }

  static InstancesWriter deleting(TaskRuntime runtime) {
    InstancesApi api = new InstancesApi(runtime.client());
    // A full soft-delete limit lets a delete of nothing pass, so that must not count as a success.
    Function<List<byte[]>, Outcome> delete =
        items -> api.delete(items) > 0 ? Outcome.STORED : Outcome.DROPPED;
    return runtime.shared(
        InstancesWriter.class,
        InstancesApi.DELETE,
        () -> new InstancesWriter(InstancesApi.DELETE, Merge.REPLACE, delete, refusals(runtime)));
  }

  private static ModelRefusals refusals(TaskRuntime runtime) {
    return new ModelRefusals(runtime.client(), () -> {});
  }

  @Override
  public BatchLimits limits() {
    return LIMITS;
  }

  @Override
  public Merge merge(InstanceWrite earlier, InstanceWrite later) {
    return earlier.fixed().equals(later.fixed()) ? merge : Merge.NEVER;
  }

  @Override
  public Reply<InstanceWrite> send(List<BatchItem<InstanceWrite>> items) {
    try {
      return Reply.all(
          call.apply(items.stream().map(item -> Patches.fold(item.writes())).toList()));
    } catch (RefusedException e) {
      return Reply.all(
          refusals.sort(
              e, items.stream().flatMap(item -> item.writes().stream()).map(InstanceWrite::model)));
    }
  }

  @Override
  public Supplier<Preview> preview(InstanceWrite write) {
    return () -> ItemPreview.of(write.deletes() ? "delete" : "upsert", write.json());
  }
}
