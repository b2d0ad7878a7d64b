package io.cdfconnect.cli.dryrun;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.RecordMapper.RouteName;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the sink would do with one message. Its good items are written even if another is bad. */
final class MessageResult implements RecordMapper.Writes {
  final String label;
  final List<Preview> writes = new ArrayList<>();
  final Set<String> warnings = new LinkedHashSet<>();
  @Nullable String skipped;
  @Nullable String bad;
  private final List<Runnable> unread = new ArrayList<>();
  private @Nullable RouteName route;

  MessageResult(String label) {
    this.label = label;
  }

  @Override
  public void setRoute(RouteName route) {
    this.route = route.name().isEmpty() ? null : route;
  }

  @Override
  public <W extends Write> void add(BatchWriter<W> writer, W write) {
    RouteName from = route;
    String misfit = writer.limits().misfit(write);
    if (misfit != null) {
      refuse(explain(misfit, from));
    } else {
      Supplier<Preview> preview = writer.preview(write);
      unread.add(() -> show(preview.get(), from));
    }
  }

  /** Reads the previews of the writes. Call it once the whole message is mapped. */
  void complete() {
    unread.forEach(Runnable::run);
    unread.clear();
  }

  /** Keeps the first reason, as a dead letter does. */
  void refuse(@Nullable String reason) {
    if (bad == null) {
      bad = reason;
    }
  }

  private void show(Preview preview, @Nullable RouteName from) {
    if (preview.refusal() != null) {
      refuse(explain(preview.refusal(), from));
      return;
    }
    ObjectNode fields = from == null ? Json.object() : Json.object().put("route", from.name());
    writes.add(new Preview(preview.action(), fields.setAll(preview.fields())));
    preview.warnings().forEach(warning -> warnings.add(explain(warning, from)));
  }

  private static String explain(String text, @Nullable RouteName from) {
    return from == null ? text : from.explain(text);
  }
}
