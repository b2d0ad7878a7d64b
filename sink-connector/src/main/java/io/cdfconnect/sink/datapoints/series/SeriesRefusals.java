package io.cdfconnect.sink.datapoints.series;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.client.RefusedException;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the refusals of the time series API. Only missing and duplicated series are named. */
public final class SeriesRefusals {
  private SeriesRefusals() {}

  /** The series in the error's {@code missing} or {@code duplicated} list. */
  public static Set<SeriesId> listed(RefusedException refusal, String list) {
    JsonNode entries = refusal.error().details().path(list);
    return entries
        .valueStream()
        .flatMap(entry -> SeriesId.allOf(entry).stream())
        .collect(Collectors.toSet());
  }

  /** Whether CDF says that some series was sent strings, or numbers, and holds the other. */
  public static boolean isWrongType(RefusedException refusal, boolean sentAsString) {
    String message = refusal.error().message();
    return message.startsWith(sentAsString ? "Expected numeric value" : "Expected string value");
  }

  public static boolean isInvalidStatus(RefusedException refusal) {
    String message = refusal.error().message();
    return message.startsWith("Invalid status code") || message.contains("code and symbol");
  }
}
