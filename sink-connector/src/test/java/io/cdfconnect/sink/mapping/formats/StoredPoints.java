package io.cdfconnect.sink.mapping.formats;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.datapoints.Datapoint;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;

/** Shows all points of a project as the manual's tables do: series, time, value and status. */
final class StoredPoints {
  /** Times on this day are shown without their date. */
  private static final String DAY = "2026-03-04";

  private static final Map<Long, String> STATUSES =
      Map.of(
          0L, "Good",
          0x4000_0000L, "Uncertain",
          0x8000_0000L, "Bad",
          0x808C_0000L, "BadSensorFailure");

  private StoredPoints() {}

  static List<String> of(EmulatedProject project) {
    return project.post("/timeseries/list", "{}").findValuesAsText("externalId").stream()
        .sorted()
        .flatMap(id -> project.datapoints(id).stream().map(point -> row(id, point)))
        .toList();
  }

  private static String row(String id, Datapoint point) {
    String status = STATUSES.getOrDefault(point.status(), Long.toHexString(point.status()));
    return String.join(" | ", id, time(point.timestamp()), value(point.value()), status);
  }

  private static String time(long millis) {
    Instant time = Instant.ofEpochMilli(millis);
    return time.toString().startsWith(DAY)
        ? DateTimeFormatter.ISO_LOCAL_TIME.format(time.atOffset(ZoneOffset.UTC))
        : time.toString();
  }

  private static String value(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof String ? "\"" + value + "\"" : value == null ? "none" : "" + value;
  }
}
