package io.cdfconnect.emulator.records;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.time.Duration;
import java.util.List;

/**
 * The settings that a stream is created with. Volumes are for 10 minutes.
 *
 * @param retentionDays how long records are kept; 0 is for ever
 * @param filterDays the longest range that a filter may ask for; 0 is any
 */
record Template(
    String name,
    boolean mutable,
    int maxActive,
    long maxRecords,
    int maxGigabytes,
    int retentionDays,
    int filterDays,
    int softDeleteDays,
    long ingestItems,
    long ingestMegabytes,
    long readMegabytes) {

  static final List<Template> ALL =
      List.of(
          new Template(
              "ImmutableTestStream", false, 3, 50_000_000, 50, 7, 7, 1, 800_000, 1500, 1500),
          new Template("BasicArchive", false, 2, 50_000_000, 50, 0, 365, 42, 170_000, 170, 1700),
          new Template("BasicLiveData", true, 1, 5_000_000, 15, 0, 0, 42, 170_000, 170, 500));
  static final Duration QUOTA_PERIOD = Duration.ofMinutes(10);
  static final long CHANGES_PER_PERIOD = 85_000;

  static Template named(String name) {
    return ALL.stream()
        .filter(template -> template.name.equals(name))
        .findAny()
        .orElseThrow(() -> badRequest("Unknown stream template '" + name + "'"));
  }

  ObjectNode settings() {
    ObjectNode settings = Json.newObject();
    ObjectNode lifecycle =
        settings.putObject("lifecycle").put("retainedAfterSoftDelete", "P" + softDeleteDays + "D");
    ObjectNode limits = settings.putObject("limits");
    limits.putObject("maxRecordsTotal").put("provisioned", maxRecords);
    limits.putObject("maxGigaBytesTotal").put("provisioned", maxGigabytes);
    if (retentionDays > 0) {
      lifecycle.put("dataDeletedAfter", "P" + retentionDays + "D");
    }
    if (filterDays > 0) {
      limits.put("maxFilteringInterval", "P" + filterDays + "D");
    }
    return settings;
  }
}
