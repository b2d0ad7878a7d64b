package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.node.LongNode;
import java.time.Duration;
import java.time.temporal.ChronoUnit;

/** A database's interval. It is the count that was sent, but as text it is ISO 8601. */
public final class DurationNode extends LongNode {
  private static final long serialVersionUID = 1L;

  private final ChronoUnit unit;

  public DurationNode(long count, ChronoUnit unit) {
    super(count);
    this.unit = unit;
  }

  String isoText() {
    return Duration.of(longValue(), unit).toString();
  }
}
