package io.cdfconnect.sink.instances;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.properties.ItemPreview;
import io.cdfconnect.sink.properties.ModelRefusals;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies or deletes instances. CDF takes or refuses such a request whole.
 *
 * @param how is null in the writer that deletes
 */
record InstancesWriter(InstancesApi api, InstancesApi.@Nullable Apply how, ModelRefusals refusals)
    implements BatchWriter<InstanceWrite> {

  /** The task's writer for these options. Routes that agree on them share its requests. */
  static InstancesWriter of(TaskRuntime runtime, InstancesApi.@Nullable Apply how) {
    ModelRefusals refusals = new ModelRefusals(runtime.client(), () -> {});
    return runtime.shared(
        InstancesWriter.class,
        Optional.ofNullable(how),
        () -> new InstancesWriter(new InstancesApi(runtime.client()), how, refusals));
  }

  @Override
  public BatchLimits limits() {
    return new BatchLimits(
        how == null ? InstancesApi.DELETE : InstancesApi.APPLY, InstancesApi.MAX_ITEMS);
  }

  @Override
  public Merge merge(InstanceWrite earlier, InstanceWrite later) {
    Merge merge = how == null || how.replace() ? Merge.REPLACE : Merge.COMBINE;
    return earlier.fixed().equals(later.fixed()) ? merge : Merge.NEVER;
  }

  @Override
  public Reply<InstanceWrite> send(List<BatchItem<InstanceWrite>> items) {
    List<byte[]> encoded = items.stream().map(item -> Patches.fold(item.writes())).toList();
    try {
      if (how == null) {
        // A full soft-delete limit lets a delete of nothing pass, so that counts as no success.
        return Reply.all(api.delete(encoded) > 0 ? Outcome.STORED : Outcome.DROPPED);
      }
      api.apply(encoded, how);
      return Reply.all(Outcome.STORED);
    } catch (RefusedException e) {
      return Reply.all(refusals.sort(e, items, InstanceWrite::model));
    }
  }

  @Override
  public Supplier<Preview> preview(InstanceWrite write) {
    return () -> ItemPreview.of(write.deletes() ? "delete" : "upsert", write.json());
  }
}
