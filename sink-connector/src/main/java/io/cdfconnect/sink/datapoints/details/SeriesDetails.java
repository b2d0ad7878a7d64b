package io.cdfconnect.sink.datapoints.details;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the {@code cdf.series.*} templates found for one series, kept in case it has to be created.
 * Most series exist, so the values are checked and converted only when they are needed.
 */
public final class SeriesDetails {
  /**
   * One key, with what makes text of its value for a series in a space. That function may be called
   * on any thread, and gives null for a value that stands for none.
   */
  record Detail(String key, BiFunction<JsonNode, String, @Nullable String> toText) {}

  private final AbstractConfig config;
  private final List<Detail> details;
  private final JsonNode[] found;
  private final Map<String, String> faults;

  /** {@code found} has a value for each detail, and {@code faults} says why some are absent. */
  SeriesDetails(
      AbstractConfig config, List<Detail> details, JsonNode[] found, Map<String, String> faults) {
    this.config = config;
    this.details = details;
    this.found = found;
    this.faults = faults;
  }

  /** For a series that none of this config's templates applies to. */
  public static SeriesDetails none(AbstractConfig config) {
    return new SeriesDetails(config, List.of(), new JsonNode[0], Map.of());
  }

  /** The config whose templates found them. Routes have one each, and share their requests. */
  public AbstractConfig config() {
    return config;
  }

  /** An estimate of the heap that it keeps alive. The list of details is shared by all series. */
  public int heapBytes() {
    int bytes = found.length == 0 ? 0 : 48 + 400 * faults.size();
    for (JsonNode value : found) {
      bytes += value.isContainerNode() ? 8 * value.toString().length() : 64;
      bytes += value.isTextual() ? value.textValue().length() : 0;
    }
    return bytes;
  }

  /** The series to create, with the values that are fit for it and the faults of the others. */
  public NewSeries toNewSeries(SeriesId id, boolean isString) {
    String space = SeriesTemplates.spaceOf(id);
    Map<String, String> values = new HashMap<>();
    Map<String, String> allFaults = new HashMap<>(faults);
    for (int i = 0; i < found.length; i++) {
      Detail detail = details.get(i);
      try {
        String text = Fields.isGiven(found[i]) ? detail.toText().apply(found[i], space) : null;
        if (text != null) {
          values.put(detail.key(), text);
        }
      } catch (BadMessageException e) {
        allFaults.put(detail.key(), String.valueOf(e.getMessage()));
      }
    }
    return new NewSeries(id, isString, values, allFaults);
  }
}
