package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.terminal.ConnectorLog;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.connect.sink.SinkRecord;

/** Takes messages through the converters, the transforms and the sink's own mapper. */
public final class DryRun implements AutoCloseable {
  private final Converters converters;
  private final Transforms transforms;
  private final TaskRuntime runtime;
  private final ConnectorLog log;
  private final RecordMapper mapper;

  /** Adds to {@code notes} what it has to assume. */
  public DryRun(ConnectorConfig config, SinkDefinition sink, List<String> notes) {
    converters = new Converters(config, notes);
    transforms = new Transforms(config);
    runtime = MapperRuntime.open(config, notes);
    log = ConnectorLog.open();
    try {
      mapper = sink.open(runtime);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    notes.addAll(log.drain());
  }

  /**
   * Hands over the writes of one message.
   *
   * @throws BadMessageException once its good items have been handed over
   */
  public void map(ConsumerRecord<byte[], byte[]> message, RecordMapper.Writes out) {
    try {
      map(message, out, why -> {});
    } finally {
      log.drain();
    }
  }

  private void map(
      ConsumerRecord<byte[], byte[]> message, RecordMapper.Writes out, Consumer<String> dropped) {
    SinkRecord record = transforms.apply(converters.convert(message), dropped);
    if (record != null) {
      mapper.map(record, out);
    }
  }

  MessageResult show(InputMessage message) {
    MessageResult result = new MessageResult(message.label());
    long skipsBefore = runtime.metrics().get(Counter.SKIPS);
    try {
      map(message.record(), result, why -> result.skipped = why);
    } catch (BadMessageException e) {
      result.refuse(e.getMessage());
    }
    result.complete();
    result.warnings.addAll(log.drain());
    long skips = runtime.metrics().get(Counter.SKIPS) - skipsBefore;
    if (skips > 0) {
      result.skipped =
          message.record().value() == null
              ? "It is a tombstone."
              : "The config leaves out " + Report.count(skips, "item") + ".";
    } else if (result.writes.isEmpty() && result.bad == null && result.skipped == null) {
      result.skipped = "It holds nothing to write.";
    }
    return result;
  }

  @Override
  public void close() {
    log.close();
    runtime.close();
  }
}
