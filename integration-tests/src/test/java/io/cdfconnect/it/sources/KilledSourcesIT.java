package io.cdfconnect.it.sources;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The three cursor feeds, on an exactly-once worker and on an ordinary one, through the same three
 * kills. Each change carries a number that counts up within its key.
 */
class KilledSourcesIT {
  private static final int KEYS = 4;
  private static final int POINTS_PER_ROUND = 25;
  private static final String BUSY_NODE = "busy";

  @RegisterExtension final Stack stack = new Stack();

  private final List<Feed> feeds = new ArrayList<>();

  /** What one connector's topic has shown a read_committed consumer, by key. */
  private record Feed(
      String kind,
      boolean exactlyOnce,
      TopicReader topic,
      ToLongFunction<JsonNode> number,
      Map<String, List<Long>> seen) {

    /** The highest number so far. */
    long read() {
      topic.drain(
          message -> {
            JsonNode value = message.json();
            seen.computeIfAbsent(value.path("externalId").asText(), key -> new ArrayList<>())
                .add(number.applyAsLong(value));
          });
      return seen.values().stream().flatMap(List::stream).max(Long::compare).orElse(-1L);
    }

    /** Without exactly-once a change may repeat, but none may come before its turn. */
    List<Long> changes(String key) {
      List<Long> all = seen.getOrDefault(key, List.of());
      return exactlyOnce ? all : all.stream().distinct().toList();
    }
  }

  @AfterEach
  void closeReaders() {
    feeds.forEach(feed -> feed.topic().close());
  }

  @Test
  void everyChangeArrivesInOrderExactlyOnceOrElseAtLeastOnce() throws Exception {
    prepareProject();
    Worker ordinary = stack.worker();
    startSources(false);
    Worker transactional = stack.useExactlyOnceWorker();
    startSources(true);

    int rounds;
    try (Writer writer = new Writer(this::writeRound)) {
      for (int kill = 0; kill < 3; kill++) {
        awaitProgress();
        ordinary.kill();
        transactional.kill();
        abortOpenTransactions();
        CompletableFuture<Void> other = CompletableFuture.runAsync(ordinary::restart);
        transactional.restart();
        other.join();
      }
      awaitProgress();
      rounds = writer.finish();
    }

    for (Feed feed : feeds) {
      Map<String, List<Long>> expected = expected(feed.kind(), rounds);
      stack.await().alias(feed.kind()).until(() -> hasEnded(feed, expected, rounds));
      expected.forEach(
          (key, numbers) ->
              assertThat(feed.changes(key))
                  .as("%s %s, exactly-once %s", feed.kind(), key, feed.exactlyOnce())
                  .isEqualTo(numbers));
      // CDF offers only the newest version of an instance, so numbers may be left out here.
      assertThat(feed.changes(BUSY_NODE)).isSorted().doesNotHaveDuplicates();
    }
  }

  private void prepareProject() {
    Readings readings = new Readings(stack.cdf());
    readings.createSeries(KEYS);
    readings.subscribe("sub", 2);
    new ModelBuilder(stack.cdf(), "plant")
            .container("Pump", "node", "n int64")
            .view("Pump", "v1", "Pump")
            .container("Alarm", "record", "n int64", "origin text")
            .stream("alarms", "BasicArchive");
  }

  private void startSources(boolean exactlyOnce) {
    stack.start(
        source("Datapoints", exactlyOnce, value -> value.path("timestamp").asLong())
            .with("cdf.subscription", "sub")
            .with("tasks.max", 2),
        source("Instances", exactlyOnce, value -> value.at("/properties/n").asLong())
            .with("cdf.views", "plant:Pump/v1"),
        source("Records", exactlyOnce, value -> value.at("/properties/n").asLong())
            .with("cdf.stream", "alarms")
            .with("cdf.containers", "plant:Alarm"));
  }

  private ConnectorConfig source(
      String kind, boolean exactlyOnce, ToLongFunction<JsonNode> number) {
    String topic = stack.topic(kind + (exactlyOnce ? "-exactly" : "-at-least"), 3);
    feeds.add(new Feed(kind, exactlyOnce, stack.kafka().reader(topic), number, new HashMap<>()));
    return stack
        .source(kind, topic)
        .named(topic)
        .with("cdf.poll.interval.ms", 50)
        .with("exactly.once.support", exactlyOnce ? "required" : "requested");
  }

  private void writeRound(int round) {
    long first = (long) round * POINTS_PER_ROUND;
    for (int series = 0; series < KEYS; series++) {
      new Readings(stack.cdf()).write(series, first, first + POINTS_PER_ROUND, round);
    }
    post(
        "/models/instances",
        Stream.of(BUSY_NODE, "node-" + round)
            .map(
                id ->
                    "{'instanceType':'node','space':'plant','externalId':'%s','sources':[{'source':{'type':'container','space':'plant','externalId':'Pump'},'properties':{'n':%d}}]}"
                        .formatted(id, round)));
    post(
        "/streams/alarms/records",
        IntStream.range(0, KEYS)
            .mapToObj(
                key ->
                    "{'space':'plant','externalId':'r%d','sources':[{'source':{'type':'container','space':'plant','externalId':'Alarm'},'properties':{'n':%d,'origin':'r%d'}}]}"
                        .formatted(key, round, key)));
  }

  private void post(String path, Stream<String> items) {
    stack.cdf().post(path, items.collect(joining(",", "{'items':[", "]}")).replace('\'', '"'));
  }

  /** As the broker would after a minute, which a restarting worker would have to wait for. */
  private void abortOpenTransactions() throws ExecutionException, InterruptedException {
    Admin admin = stack.kafka().admin();
    ListTransactionsOptions open =
        new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
    List<String> ids =
        admin.listTransactions(open).all().get().stream()
            .map(TransactionListing::transactionalId)
            .toList();
    admin.fenceProducers(ids).all().get();
  }

  /** Waits until every topic has passed where it stands now, so that a kill falls in mid-stream. */
  private void awaitProgress() {
    List<Long> before = feeds.stream().map(Feed::read).toList();
    for (int i = 0; i < feeds.size(); i++) {
      Feed feed = feeds.get(i);
      long highest = before.get(i);
      stack.await().alias(feed.kind()).until(() -> feed.read() > highest);
    }
  }

  private static boolean hasEnded(Feed feed, Map<String, List<Long>> expected, int rounds) {
    feed.read();
    return expected.entrySet().stream()
            .allMatch(
                e -> feed.changes(e.getKey()).contains(e.getValue().get(e.getValue().size() - 1)))
        && (!feed.kind().equals("Instances") || feed.changes(BUSY_NODE).contains(rounds - 1L));
  }

  private static Map<String, List<Long>> expected(String kind, int rounds) {
    Map<String, List<Long>> expected = new HashMap<>();
    if (kind.equals("Instances")) {
      LongStream.range(0, rounds).forEach(round -> expected.put("node-" + round, List.of(round)));
      return expected;
    }
    boolean points = kind.equals("Datapoints");
    List<Long> numbers =
        LongStream.range(0, points ? (long) rounds * POINTS_PER_ROUND : rounds).boxed().toList();
    IntStream.range(0, KEYS).forEach(key -> expected.put((points ? "s" : "r") + key, numbers));
    return expected;
  }
}
