package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import java.time.Duration;
import java.time.Period;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** Reads the settings of record streams. */
public final class StreamsApi {
  public static final Capability READ = Capability.read("streamsAcl");

  private static final Budget BUDGET = new Budget("streams", 2, 3);

  private final CdfClient client;

  /**
   * A stream of records.
   *
   * @param createdTime epoch milliseconds
   * @param retention how long an immutable stream keeps a record, if not for ever
   */
  public record RecordStream(
      String externalId, boolean mutable, long createdTime, Optional<Duration> retention) {}

  public StreamsApi(CdfClient client) {
    this.client = client;
  }

  /** Throws a {@link FatalException} unless the stream exists. */
  public RecordStream get(String externalId) {
    CdfRequest request =
        CdfRequest.get("/streams/{}", externalId)
            .within(BUDGET)
            .needing(READ)
            .exposing(error -> error.status() == 404);
    try {
      return client.call(request, reply -> read(externalId, reply.json()));
    } catch (RefusedException e) {
      throw new FatalException(
          "The stream %s does not exist in project %s. Create it, or correct cdf.stream. %s"
              .formatted(externalId, client.project(), e.getMessage()));
    }
  }

  private static RecordStream read(String externalId, JsonNode json) {
    return new RecordStream(
        externalId,
        json.required("type").asText().equals("Mutable"),
        json.required("createdTime").asLong(),
        duration(json.at("/settings/lifecycle/dataDeletedAfter").asText()));
  }

  private static Optional<Duration> duration(String text) {
    try {
      return Optional.of(Duration.parse(text));
    } catch (DateTimeParseException absentOrInCalendarUnits) {
      return calendarPeriod(text);
    }
  }

  /** Months and years count at their shortest, so that a gap is seen early rather than late. */
  private static Optional<Duration> calendarPeriod(String text) {
    try {
      Period period = Period.parse(text);
      return Optional.of(
          Duration.ofDays(period.getYears() * 365L + period.getMonths() * 28L + period.getDays()));
    } catch (DateTimeParseException absent) {
      return Optional.empty();
    }
  }
}
