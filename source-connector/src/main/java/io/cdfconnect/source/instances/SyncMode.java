package io.cdfconnect.source.instances;

import io.cdfconnect.source.feed.Position;
import java.util.Arrays;
import java.util.List;

/** The values of {@code cdf.sync.mode}, which say how a new sync reads the instances that exist. */
enum SyncMode {
  ONE_PHASE("onePhase"),
  TWO_PHASE("twoPhase"),
  NO_BACKFILL("noBackfill");

  /** A cursor is sent with the mode that it came from, so the mode is part of the position. */
  static final String FIELD = "mode";

  private final String cdfName;

  SyncMode(String cdfName) {
    this.cdfName = cdfName;
  }

  static List<String> cdfNames() {
    return Arrays.stream(values()).map(SyncMode::cdfName).toList();
  }

  static SyncMode named(String text) {
    return Arrays.stream(values())
        .filter(mode -> mode.cdfName.equalsIgnoreCase(text))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException("the mode must be one of " + cdfNames()));
  }

  static SyncMode of(Position position) {
    return position.text(FIELD).map(SyncMode::named).orElse(ONE_PHASE);
  }

  String cdfName() {
    return cdfName;
  }
}
