package io.cdfconnect.cli.dryrun;

import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the sink would do with one message. Its good items are written even if another is bad. */
final class MessageResult implements RecordMapper.Writes {
  final String label;
  final List<Preview> writes = new ArrayList<>();
  final Set<String> warnings = new LinkedHashSet<>();
  @Nullable String skipped;
  @Nullable String bad;

  MessageResult(String label) {
    this.label = label;
  }

  @Override
  public <W extends Write> void add(BatchWriter<W> writer, W write) {
    BadMessageException misfit = writer.limits().misfit(write);
    if (misfit != null) {
      refuse(misfit);
      return;
    }
    for (Preview preview : writer.preview(write)) {
      if (preview.refusal() == null) {
        writes.add(preview);
        warnings.addAll(preview.warnings());
      } else {
        refuse(new BadMessageException(preview.refusal()));
      }
    }
  }

  /** Keeps the first reason, as a dead letter does. */
  void refuse(BadMessageException reason) {
    if (bad == null) {
      bad = reason.getMessage();
    }
  }
}
