package io.cdfconnect.it.sources;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BackfillIT {
  private static final int SERIES = 200;
  private static final int HISTORY_EACH = 10_000;

  /**
   * Half of the history lies before 1970. Live points come after it, and the last ends the test.
   */
  private static final int FIRST = -HISTORY_EACH / 2;

  private static final int SLOTS = HISTORY_EACH + 100;
  private static final int LAST = FIRST + SLOTS - 1;

  @RegisterExtension final Stack stack = new Stack();

  private final Random random = new Random(7);
  private final double[][] replayed =
      IntStream.range(0, SERIES).mapToObj(series -> empty()).toArray(double[][]::new);
  private long pointsRead;
  private long deletesRead;

  @Test
  void twoMillionPointsWithLiveChangesAndAKillReplayToWhatCdfHolds() throws Exception {
    Readings readings = new Readings(stack.cdf());
    readings.createSeries(SERIES);
    IntStream.range(0, SERIES).forEach(s -> readings.write(s, FIRST, FIRST + HISTORY_EACH, -s - 1));
    ConnectorConfig source =
        stack
            .example("datapoints-source")
            .with("cdf.filter", Readings.FILTER)
            .with("cdf.subscription.partitions", 3)
            .with("tasks.max", 3)
            .with("cdf.start", "latest")
            .with("cdf.backfill.from", "earliest")
            .with("cdf.message.format", "batch");
    // Keeps a fast worker from finishing before the kill.
    Faults.Active brake =
        stack.cdf().faults().add(Fault.hang().on("/timeseries/data/list").after(30));

    try (Writer writer = new Writer(round -> change(readings, round));
        TopicReader topic = stack.kafka().reader(source.get("kafka.topic"))) {
      stack.start(source);
      readUntil(topic, () -> pointsRead >= 700_000);
      stack.await().until(() -> isWellUnderWay(stack.connect().offsets(source.name())));
      stack.worker().kill();
      stack.cdf().resetStats();
      brake.close();
      stack.worker().restart();
      stack.await().until(() -> isDone(stack.connect().offsets(source.name())));
      writer.finish();
      IntStream.range(0, SERIES).forEach(series -> readings.write(series, LAST));
      readUntil(topic, () -> Arrays.stream(replayed).allMatch(held -> held[SLOTS - 1] == LAST));
    }

    for (int series = 0; series < SERIES; series++) {
      double[] held = empty();
      stack
          .cdf()
          .datapoints("s" + series)
          .forEach(point -> held[(int) point.timestamp() - FIRST] = (Double) point.value());
      assertThat(Arrays.mismatch(replayed[series], held))
          .as("first difference in s" + series)
          .isEqualTo(-1);
    }
    assertThat(deletesRead).isPositive();
    assertThat(stack.cdf().stats("/timeseries/data/list").items())
        .as("points of history read after the kill, which goes on where the offset says")
        .isBetween(100_000L, 1_900_000L);
  }

  /** A new point, some overwrites and a delete. */
  private void change(Readings readings, int round) {
    readings.write(random.nextInt(SERIES), FIRST + HISTORY_EACH + round % 99);
    for (int i = 0; i < 5; i++) {
      int from = FIRST + random.nextInt(HISTORY_EACH);
      readings.write(random.nextInt(SERIES), from, from + 20, round);
    }
    int from = FIRST + random.nextInt(HISTORY_EACH);
    readings.delete(random.nextInt(SERIES), from, from + 1 + random.nextInt(50));
  }

  private static boolean isWellUnderWay(JsonNode offsets) {
    JsonNode offset = offsets.path(0).path("offset");
    String[] first = offset.path("backfillActive").asText().split("[:,]", -1);
    return first.length > 1
        && (!offset.has("backfillWaiting") || Long.parseLong(first[1]) > FIRST + HISTORY_EACH / 5);
  }

  private static boolean isDone(JsonNode offsets) {
    JsonNode offset = offsets.path(0).path("offset");
    return offset.has("backfill")
        && !offset.has("backfillActive")
        && !offset.has("backfillWaiting");
  }

  private void readUntil(TopicReader topic, BooleanSupplier enough) {
    while (!enough.getAsBoolean()) {
      topic
          .readUntil(messages -> !messages.isEmpty() || enough.getAsBoolean())
          .forEach(this::apply);
    }
  }

  private void apply(Message message) {
    JsonNode json = message.json();
    double[] series = replayed[Readings.seriesOf(message.key())];
    if (json.path("op").asText().equals("delete")) {
      Arrays.fill(
          series, slot(json.path("timestamp")), slot(json.path("exclusiveEnd")), Double.NaN);
      deletesRead++;
    }
    for (JsonNode point : json.path("datapoints")) {
      series[slot(point.path("timestamp"))] = point.path("value").asDouble();
      pointsRead++;
    }
  }

  private static int slot(JsonNode timestamp) {
    return timestamp.asInt() - FIRST;
  }

  private static double[] empty() {
    double[] slots = new double[SLOTS];
    Arrays.fill(slots, Double.NaN);
    return slots;
  }
}
