package io.cdfconnect.sink.records;

import io.cdfconnect.common.api.models.RecordsApi;
import io.cdfconnect.common.api.models.RecordsApi.Operation;
import io.cdfconnect.common.api.models.RecordsApi.Result;
import io.cdfconnect.common.api.models.StreamsApi;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.properties.ItemPreview;
import io.cdfconnect.sink.properties.ModelRefusals;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ingests, upserts or deletes records, and reads a partial failure item by item. */
record RecordsWriter(
    RecordsApi api, RecordStream stream, Operation operation, ModelRefusals refusals)
    implements BatchWriter<RecordWrite> {
  /** The task's writer for this stream and operation, whose requests its routes share. */
  static RecordsWriter of(TaskRuntime runtime, RecordStream stream, Operation operation) {
    CdfClient client = runtime.client();
    ModelRefusals refusals =
        new ModelRefusals(client, () -> new StreamsApi(client).get(stream.externalId()));
    return runtime.shared(
        RecordsWriter.class,
        List.of(stream.externalId(), operation),
        () -> new RecordsWriter(new RecordsApi(client, stream), stream, operation, refusals));
  }

  @Override
  public BatchLimits limits() {
    return new BatchLimits(RecordsApi.INGEST, RecordsApi.MAX_ITEMS);
  }

  @Override
  public String quota() {
    return stream.externalId();
  }

  /** Ingests of one id go in separate requests, or a partial reply could not tell them apart. */
  @Override
  public Merge merge(RecordWrite earlier, RecordWrite later) {
    return operation == Operation.INGEST ? Merge.NEVER : Merge.REPLACE;
  }

  @Override
  public Reply<RecordWrite> send(List<BatchItem<RecordWrite>> items) {
    try {
      api.write(operation, items.stream().map(item -> item.last().json()).toList());
      return Reply.all(Outcome.STORED);
    } catch (RefusedException e) {
      Map<InstanceId, Result> results = RecordsApi.results(e.error());
      if (results.isEmpty()) {
        return Reply.all(refusals.sort(e, items, RecordWrite::model));
      }
      boolean anyWritten = results.values().stream().anyMatch(result -> result.code() / 100 == 2);
      Reply<RecordWrite> reply = Reply.all(Outcome.STORED);
      for (BatchItem<RecordWrite> item : items) {
        reply.with(item, outcome(results.get(item.last().identity().id()), e.error(), anyWritten));
      }
      return reply;
    }
  }

  @Override
  public Supplier<Preview> preview(RecordWrite write) {
    return () -> ItemPreview.of(write.deletes() ? "delete" : "write", write.json());
  }

  private Outcome outcome(@Nullable Result result, CdfError error, boolean anyWritten) {
    if (result == null) {
      // Nothing says that a record which the reply leaves out was written.
      return Outcome.retry(TransientFault.of(error));
    }
    int code = result.code();
    // On an upsert or delete, 409 means that a concurrent change won and this one was not made.
    boolean alreadyThere = code == 409 && operation == Operation.INGEST && stream.mutable();
    if (code / 100 == 2 || alreadyThere) {
      return Outcome.STORED;
    }
    if (code == 403 || code == 404) {
      throw new FatalException(
          ("CDF refused a record with code %s: %s, in %s. Check that its space exists, and that the"
                  + " login has %s there.")
              .formatted(code, result.message(), error, RecordsApi.WRITE));
    }
    if (code != 400 && code != 422) {
      return Outcome.retry(TransientFault.of(error));
    }
    // How CDF answers for a full stream is not documented, so refusing all blames none.
    String reason = "CDF refused the record: " + result.message() + ", in " + error;
    return anyWritten
        ? Outcome.Kind.REFUSED.because(reason)
        : Outcome.Kind.UNEXPLAINED.because(reason);
  }
}
