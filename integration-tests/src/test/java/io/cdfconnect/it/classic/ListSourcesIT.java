package io.cdfconnect.it.classic;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ListSourcesIT {
  private static final Duration SETTLED = Duration.ofSeconds(140);
  private static final List<String> CATALOG = List.of("assets", "timeseries", "files", "sequences");
  private static final int ITEMS = 1500;
  private static final int UPDATES = 6;

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void eventsInOneMillisecondUpdatedDuringPagingOrIndexedLateAllArriveOnce() {
    EmulatedProject cdf = stack.cdf();
    cdf.clock().freeze();
    for (int from = 0; from < 5000; from += 1000) {
      post("/events", IntStream.range(from, from + 1000).mapToObj(i -> event("e" + i)));
    }
    AtomicInteger pages = new AtomicInteger();
    // A condition that never holds, as a hook that runs between two pages.
    cdf.faults()
        .add(
            Fault.status(500)
                .on("/events/list")
                .whenBodyContains("cursor")
                .when(request -> updateSomeEvents(pages.getAndIncrement())));
    ConnectorConfig source = quick("events-source");

    stack.start(source);
    stack.await().until(() -> pages.get() > UPDATES);
    cdf.clock().advance(Duration.ofMillis(1));
    cdf.behaviour().listLag(Duration.ofSeconds(90));
    post("/events", Stream.of(event("late")));
    cdf.behaviour().listLag(Duration.ZERO);
    cdf.clock().advance(Duration.ofSeconds(80));
    post("/events", Stream.of(event("prompt")));
    long last = cdf.clock().now();
    String topic = source.get("kafka.topic");
    assertThat(stack.kafka().consumeUntil(topic, all -> keys(all).contains("prompt")))
        .noneMatch(message -> message.key().equals("late"));
    cdf.clock().advance(SETTLED);
    stack.await().until(() -> positions(source).containsValue(last));

    List<JsonNode> events = stack.kafka().consume(topic).stream().map(Message::json).toList();
    Map<String, Long> newest = new HashMap<>();
    for (JsonNode event : events) {
      Long previous = newest.put(event.get("externalId").asText(), updated(event));
      assertThat(previous == null || previous < updated(event)).as("%s is new", event).isTrue();
    }
    assertThat(newest)
        .hasSize(5002)
        .isEqualTo(
            cdf.events().stream()
                .collect(toMap(event -> event.get("externalId").asText(), ListSourcesIT::updated)));
  }

  @Test
  void latestIsPinnedSoAWriteDuringARestartArrives() {
    post("/events", Stream.of(event("before")));
    stack.cdf().clock().advance(Duration.ofSeconds(2));
    ConnectorConfig source = quick("events-source").with("cdf.start", "latest");

    stack.start(source);
    stack.await().until(() -> !positions(source).isEmpty());
    stack.connect().stop(source.name());
    post("/events", Stream.of(event("between")));
    stack.cdf().clock().advance(Duration.ofHours(1));
    stack.connect().resume(source.name());

    assertThat(keys(stack.kafka().consume(source.get("kafka.topic"), 1)))
        .containsExactly("between");
  }

  @Test
  void eachCatalogResourceAndRawTableArrivesWholeAcrossAKill() {
    EmulatedProject cdf = stack.cdf();
    cdf.clock().freeze();
    cdf.clock().advance(Duration.ofMillis(1000 - cdf.clock().now() % 1000));
    long first = cdf.clock().now();
    writeOneOfEachKindEveryMillisecond();
    // The first sweep now ends among the items, with one on its bound and one just past it.
    long bound = first + 999;
    cdf.clock().advance(Duration.ofMillis(first + 121_000 - cdf.clock().now()));
    cdf.behaviour().shortPages(false);
    // The catalog gets no further than its first sweep, and one table sticks in the middle of it.
    cdf.faults().add(Fault.hang().whenBodyContains("\"min\":" + (bound + 1)));
    cdf.faults()
        .add(
            Fault.hang()
                .on("/raw/dbs/plant/tables/stuck/rows")
                .when(request -> request.query().containsKey("cursor")));
    ConnectorConfig catalog =
        quick("catalog-source").with("cdf.resources", String.join(",", CATALOG));
    ConnectorConfig raw =
        quick("raw-source")
            .with("cdf.raw.tables", "swept,stuck")
            .with("kafka.topic", stack.name("cdf.raw.${table}"));

    stack.start(catalog, raw);
    stack.await().until(() -> positions(raw).equals(Map.of("swept", bound, "stuck", -1L)));
    stack
        .await()
        .until(() -> positions(catalog).values().stream().filter(at -> at == bound).count() == 4);
    stack.worker().kill();
    Map<String, Integer> beforeKill = new HashMap<>();
    topics().forEach(topic -> beforeKill.put(topic, stack.kafka().consume(topic).size()));
    cdf.faults().clear();
    cdf.clock().advance(SETTLED);
    stack.worker().restart();
    long last = first + ITEMS - 1;
    for (ConnectorConfig source : List.of(catalog, raw)) {
      stack.await().until(() -> positions(source).values().stream().allMatch(at -> at == last));
    }

    for (String topic : topics()) {
      List<String> keys = keys(stack.kafka().consume(topic));
      assertThat(keys.stream().distinct()).as(topic).hasSize(ITEMS);
      assertThat(keys.subList(beforeKill.get(topic), keys.size()))
          .as(topic)
          .doesNotHaveDuplicates();
    }
    String swept = stack.name("cdf.raw.swept");
    assertThat(stack.kafka().consume(swept).stream().skip(beforeKill.get(swept)))
        .hasSize((int) (last - bound))
        .allMatch(row -> updated(row.json()) > bound);
  }

  private void writeOneOfEachKindEveryMillisecond() {
    for (int i = 0; i < ITEMS; i++) {
      Map<String, Object> item = Map.of("externalId", "x" + i, "name", "x");
      post("/assets", Stream.of(item));
      post("/timeseries", Stream.of(item));
      stack.cdf().post("/files", Json.text(item));
      post(
          "/sequences",
          Stream.of(Map.of("externalId", "x" + i, "columns", List.of(Map.of("externalId", "c")))));
      for (String table : List.of("swept", "stuck")) {
        post(
            "/raw/dbs/plant/tables/" + table + "/rows?ensureParent=true",
            Stream.of(Map.of("key", "x" + i, "columns", item)));
      }
      stack.cdf().clock().advance(Duration.ofMillis(1));
    }
  }

  /** Touches events all over the list, so some are behind the reader and some ahead of it. */
  private boolean updateSomeEvents(int page) {
    if (page < UPDATES) {
      stack.cdf().clock().advance(Duration.ofMillis(1));
      Map<String, ?> update = Map.of("description", Map.of("set", "page " + page));
      post(
          "/events/update",
          IntStream.range(0, 50)
              .mapToObj(i -> Map.of("externalId", "e" + (i * 100 + page % 3), "update", update)));
    }
    return false;
  }

  private List<String> topics() {
    return Stream.concat(
            CATALOG.stream().map(resource -> "cdf.catalog." + resource),
            Stream.of("cdf.raw.swept", "cdf.raw.stuck"))
        .map(stack::name)
        .toList();
  }

  private ConnectorConfig quick(String example) {
    return stack
        .example(example)
        .with("cdf.poll.interval.ms", 300)
        .with("cdf.heartbeat.interval.ms", 100);
  }

  /** The stored {@code updatedAfter}, by table or resource. */
  private Map<String, Long> positions(ConnectorConfig source) {
    Map<String, Long> positions = new HashMap<>();
    for (JsonNode stored : stack.connect().offsets(source.name())) {
      JsonNode partition = stored.get("partition");
      positions.put(
          partition.path(partition.has("table") ? "table" : "resource").asText(),
          stored.at("/offset/updatedAfter").asLong());
    }
    return positions;
  }

  private void post(String path, Stream<?> items) {
    stack.cdf().post(path, Json.text(Map.of("items", items.toList())));
  }

  private static Map<String, String> event(String externalId) {
    return Map.of("externalId", externalId);
  }

  private static long updated(JsonNode item) {
    return item.get("lastUpdatedTime").asLong();
  }

  private static List<String> keys(List<Message> messages) {
    return messages.stream().map(Message::key).toList();
  }
}
