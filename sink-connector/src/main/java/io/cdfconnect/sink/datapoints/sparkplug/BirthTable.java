package io.cdfconnect.sink.datapoints.sparkplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawRow;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The RAW table that keeps a connector's births, with a row for each. What a row says never
 * changes, so tasks and routes that store the same birth, in any order, do each other no harm.
 * Changes wait for {@link #flush}, so that a storm of births takes few requests.
 */
final class BirthTable {
  private static final int VERSION = 1;
  private static final String METRICS = "metrics";
  private static final String ALL_BUT_METRICS =
      "version,topic,partition,offset,timestamp,mqttTopic,bdSeq,digest,bytes";
  private static final int BYTES_BESIDE_METRICS = 500;
  private static final int BYTES_PER_REQUEST = 5_000_000;

  private final RawApi api;
  private final Map<String, byte[]> unsent = new LinkedHashMap<>();
  private final Set<Birth> undeleted = new LinkedHashSet<>();
  private long unsentBytes;

  BirthTable(CdfClient client, String database, String connector) {
    api = new RawApi(client, new RawTable(database, tableName(connector)));
  }

  /** A name that RAW would not take is cut short, and a digest keeps it apart from others. */
  private static String tableName(String connector) {
    try {
      RawTable.checkName(connector);
      return connector;
    } catch (IllegalArgumentException unfit) {
      int[] start = connector.codePoints().limit(RawTable.MAX_NAME - 9).toArray();
      return new String(start, 0, start.length) + '-' + shortDigest(connector);
    }
  }

  void probe() {
    api.rowsIfAny("version", null, 1);
  }

  void add(Birth birth, @Nullable JsonNode metrics) {
    ObjectNode row = Json.object().put("key", key(birth));
    row.putObject("columns")
        .put("version", VERSION)
        .put("topic", birth.partition().topic())
        .put("partition", birth.partition().partition())
        .put("offset", birth.offset())
        .put("timestamp", birth.timestamp())
        .put("mqttTopic", birth.topic().birthTopic())
        .put("bdSeq", birth.bdSeq())
        .put("digest", birth.digest())
        .put("bytes", birth.bytes())
        .set(METRICS, metrics == null ? Json.array() : metrics);
    byte[] encoded = Json.bytes(row);
    if (unsentBytes + encoded.length > BYTES_PER_REQUEST || unsent.size() == RawApi.MAX_ROWS) {
      flush();
    }
    undeleted.remove(birth);
    unsent.put(key(birth), encoded);
    unsentBytes += encoded.length;
  }

  void remove(Birth birth) {
    unsent.remove(key(birth));
    undeleted.add(birth);
  }

  void flush() {
    if (!unsent.isEmpty()) {
      api.insert(List.copyOf(unsent.values()));
      unsent.clear();
    }
    unsentBytes = 0;
    // A crash between the two must not leave an NBIRTH without its DBIRTHs.
    delete(birth -> birth.topic().device() == null);
    delete(birth -> birth.topic().device() != null);
    undeleted.clear();
  }

  /** Hands over every stored birth, in no order. */
  void forEach(Consumer<Birth> out) {
    list(
        ALL_BUT_METRICS,
        RawApi.MAX_ROWS,
        (birth, columns) -> {
          out.accept(birth);
          return true;
        });
  }

  /**
   * Hands over births with their metrics, until {@code out} returns false.
   *
   * @param largest the size of the largest row's metrics, which sets the size of a page
   */
  void forEachWithMetrics(int largest, BiPredicate<Birth, JsonNode> out) {
    int limit = Math.min(RawApi.MAX_ROWS, 4 * BYTES_PER_REQUEST / (largest + BYTES_BESIDE_METRICS));
    list("", Math.max(1, limit), (birth, columns) -> out.test(birth, columns.path(METRICS)));
  }

  /** Returns null if the row is gone. */
  @Nullable JsonNode metrics(Birth birth) {
    flush();
    JsonNode columns = api.columnsIfAny(key(birth));
    return columns == null ? null : columns.path(METRICS);
  }

  private void list(String wanted, int limit, BiPredicate<Birth, JsonNode> out) {
    flush();
    String cursor = null;
    do {
      ListPage<RawRow> page = api.rowsIfAny(wanted, cursor, limit);
      for (RawRow row : page.items()) {
        try {
          JsonNode columns = Json.parse(row.columns());
          if (!out.test(read(columns), columns)) {
            return;
          }
        } catch (IOException | IllegalArgumentException e) {
          throw new FatalException(
              "Row %s in %s is not a Sparkplug birth that this release can read: %s. Use the release that wrote it, remove the row, or set %s to another database."
                  .formatted(
                      Text.quote(row.key()), api.table(), e.getMessage(), SparkplugKeys.DATABASE));
        }
      }
      cursor = page.nextCursor();
    } while (cursor != null);
  }

  private static Birth read(JsonNode columns) {
    if (columns.path("version").asInt() != VERSION) {
      throw new IllegalArgumentException("its version is not " + VERSION);
    }
    MqttTopic topic = MqttTopic.parse(columns.required("mqttTopic").asText());
    if (topic == null) {
      throw new IllegalArgumentException("its mqttTopic is no Sparkplug topic");
    }
    return new Birth(
        new TopicPartition(
            columns.required("topic").asText(), columns.required("partition").asInt()),
        columns.required("offset").asLong(),
        columns.required("timestamp").asLong(),
        topic,
        columns.required("bdSeq").asLong(),
        columns.required("digest").asText(),
        columns.required("bytes").asInt());
  }

  private void delete(Predicate<Birth> which) {
    List<byte[]> keys =
        undeleted.stream()
            .filter(which)
            .map(birth -> Json.bytes(Json.object().put("key", key(birth))))
            .toList();
    Chunks.of(keys, RawApi.MAX_DELETES).forEach(api::delete);
  }

  private static String key(Birth birth) {
    return String.join(
        ":",
        birth.partition().topic(),
        Integer.toString(birth.partition().partition()),
        Long.toString(birth.offset()),
        Long.toString(birth.timestamp()),
        shortDigest(birth.topic().birthTopic()));
  }

  private static String shortDigest(String text) {
    return Birth.digest(text.getBytes(UTF_8)).substring(0, 8);
  }

  @Override
  public String toString() {
    return api.table().toString();
  }
}
