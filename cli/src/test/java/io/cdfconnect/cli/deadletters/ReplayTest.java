package io.cdfconnect.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.cli.Run;
import io.cdfconnect.cli.config.ConfigOptions;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.deadletters.Decision.Action;
import io.cdfconnect.cli.deadletters.ReplayPlanner.Permissions;
import io.cdfconnect.cli.dryrun.DryRun;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ReplayTest {
  private static final Permissions USUAL = new Permissions(false, false);

  @TempDir Path folder;

  /** All partitions of the topic, in the order of writing. */
  private final List<ConsumerRecord<byte[], byte[]>> topic = new ArrayList<>();

  private final List<DeadLetter> letters = new ArrayList<>();
  private DryRun mapper;

  @AfterEach
  void close() {
    if (mapper != null) {
      mapper.close();
    }
  }

  @Test
  void holdsBackALetterWhoseKeyHasALaterMessageAndSaysWhich() {
    write(0, "a", "1");
    dead(write(0, "a", "2"));
    dead(write(0, "b", "1"));
    write(0, "b", null);

    assertThat(plan(USUAL))
        .containsExactly(
            "plant-0@1 replay",
            "plant-0@2 hold back The later message plant-0@3 has the same key.");
    assertThat(plan(new Permissions(false, true)).get(1))
        .startsWith("plant-0@2 replay The later message");
  }

  @Test
  void lettersOfOneKeyGoBackInOrderAlsoAfterAnInterruptedRun() {
    dead(write(0, "a", "1"));
    dead(write(0, "a", "2"));
    Collections.reverse(letters);
    assertThat(plan(USUAL)).containsExactly("plant-0@0 replay", "plant-0@1 replay");

    append(letters.get(1).replay());

    assertThat(plan(USUAL))
        .containsExactly("plant-0@0 replayed before Its replay is plant-0@2.", "plant-0@1 replay");
  }

  @Test
  void theReplayOfALaterLetterOvertakesAnEarlierOne() {
    dead(write(0, "a", "1"));
    dead(write(0, "a", "2"));
    append(letters.get(1).replay());

    assertThat(plan(USUAL).get(0))
        .isEqualTo("plant-0@0 hold back The later message plant-0@2 has the same key.");
  }

  @Test
  void aReplayThatFailsAgainGoesBackOnlyOnRequestAndThenOnce() {
    dead(write(0, "a", "1"));
    dead(append(letters.get(0).replay()));
    assertThat(actions(new Permissions(false, true)))
        .containsExactly(Action.REPLAYED_BEFORE, Action.HOLD_BACK);
    assertThat(actions(new Permissions(true, false)))
        .containsExactly(Action.REPLAYED_BEFORE, Action.REPLAY);

    append(letters.get(1).replay());

    assertThat(actions(new Permissions(true, true))).containsOnly(Action.REPLAYED_BEFORE);
  }

  @Test
  void aFailedReplayIsStillOvertakenByWhatFollowedItsOriginal() {
    dead(write(0, "a", "1"));
    write(0, "a", null);
    dead(append(letters.get(0).replay()));

    assertThat(plan(new Permissions(true, false)).get(1))
        .contains("hold back The later message plant-0@1");
  }

  @Test
  void aLetterThatStaysBehindHoldsBackThoseBeforeIt() {
    dead(write(0, "a", "1"));
    dead(write(0, "a", "2"));
    dead(append(letters.get(1).replay()));

    assertThat(actions(USUAL))
        .containsExactly(Action.HOLD_BACK, Action.REPLAYED_BEFORE, Action.HOLD_BACK);
  }

  @Test
  void holdsBackALetterWhoseOriginalHasGone() {
    dead(write(0, "a", "1"));
    topic.clear();
    write(0, "b", "in a topic that was created again");

    assertThat(plan(USUAL))
        .singleElement()
        .asString()
        .contains("hold back The topic no longer holds the original");
  }

  @Test
  void findsTheSameIdInValuesWithoutKeysAndInOtherPartitions() {
    openMapper("CdfEventsSink");
    write(1, null, "{\"externalId\":\"b\",\"type\":\"old\"}");
    dead(write(0, null, "{\"externalId\":\"a\",\"type\":\"old\"}"));
    dead(write(0, null, "{\"externalId\":\"b\",\"type\":\"new\"}"));
    dead(write(0, null, "{\"externalId\":\"c\",\"startTime\":\"soon\"}"));
    write(1, "other", "{\"externalId\":\"a\",\"type\":\"new\"}");

    assertThat(plan(USUAL))
        .startsWith(
            "plant-0@0 hold back The later message plant-1@1 writes to the same thing in CDF.",
            "plant-0@1 replay")
        .last()
        .asString()
        .startsWith("plant-0@2 replay With this config it will fail again.");
  }

  @Test
  void pointsWithoutKeysClashOnlyAtTheSameTime() {
    openMapper("CdfDatapointsSink");
    String point = "{\"externalId\":\"a\",\"timestamp\":170000000000%d,\"value\":1}";
    dead(write(0, null, point.formatted(1)));
    dead(write(0, null, point.formatted(2)));
    write(0, null, point.formatted(2));

    assertThat(actions(USUAL)).containsExactly(Action.REPLAY, Action.HOLD_BACK);
  }

  @Test
  void withoutAMapperAnyLaterMessageHoldsBackALetterWithoutAKey() {
    dead(write(0, null, "1"));
    dead(write(0, "a", "2"));
    write(0, "b", "3");

    assertThat(actions(USUAL)).containsExactly(Action.HOLD_BACK, Action.REPLAY);
  }

  @Test
  void aLaterMessageThatOnlyTheWorkerCanReadHoldsBackALetterWithoutAKey() {
    openMapper("CdfEventsSink");
    dead(write(0, null, "\0avro 1"));
    dead(write(0, null, "\0avro 2"));
    assertThat(actions(USUAL)).containsOnly(Action.REPLAY);

    write(0, null, "\0avro 3");

    assertThat(actions(USUAL)).containsOnly(Action.HOLD_BACK);
  }

  @Test
  void writingStopsAtTheFirstRefusal() {
    dead(write(0, "a", "1"));
    dead(write(0, "a", "2"));
    List<ProducerRecord<byte[], byte[]>> sent = new ArrayList<>();
    MockProducer<byte[], byte[]> refusing =
        new MockProducer<>() {
          @Override
          public synchronized Future<RecordMetadata> send(
              ProducerRecord<byte[], byte[]> record,
              org.apache.kafka.clients.producer.Callback callback) {
            sent.add(record);
            callback.onCompletion(null, new RecordTooLargeException("too large"));
            return new CompletableFuture<>();
          }
        };

    assertThatThrownBy(() -> Replay.write(letters, refusing)).hasMessageContaining("after 0 of 2");
    assertThat(sent).hasSize(1);
  }

  @Test
  void reasonsThatDifferOnlyInTheirValuesCountAsOne() {
    List<List<String>> groups =
        List.of(
            List.of(
                "Field \"value\" is \"n/a\"; expected a number, since the time series \"a\" is numeric.",
                "Field \"value\" is an array of 2; expected a number, since the time series \"b\" is numeric."),
            List.of(
                "Field \"time\" is true; expected a time.",
                "Field \"time\" is -1.5; expected a time."),
            List.of("Field \"time\" is missing; expected a time."),
            List.of("Field \"start\" is missing; expected a time."),
            List.of(
                "HTTP 400: No node 'a' (x-request-id ab-1)",
                "HTTP 400: No node 'b c' (x-request-id 7f-2)"),
            List.of("An item of 12 bytes is too big", "An item of 345 bytes is too big"));

    assertThat(
            groups.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(ReasonCounts::withoutValues))
                .values())
        .containsExactlyInAnyOrderElementsOf(groups);
  }

  private void openMapper(String connector) {
    ConfigOptions options =
        CommandLine.populateCommand(new ConfigOptions(), Run.config(folder, connector).toString());
    ConnectorConfig config = options.load(Terminal.ofProcess());
    mapper = new DryRun(config, (SinkDefinition) config.definition(), new ArrayList<>());
  }

  private ConsumerRecord<byte[], byte[]> write(int partition, String key, String value) {
    return append(
        new ProducerRecord<>(
            "plant",
            partition,
            (long) topic.size(),
            key == null ? null : key.getBytes(UTF_8),
            value == null ? null : value.getBytes(UTF_8)));
  }

  private ConsumerRecord<byte[], byte[]> append(ProducerRecord<byte[], byte[]> sent) {
    long offset = topic.stream().filter(each -> each.partition() == sent.partition()).count();
    ConsumerRecord<byte[], byte[]> message =
        new ConsumerRecord<>(
            sent.topic(),
            sent.partition(),
            offset,
            sent.timestamp(),
            TimestampType.CREATE_TIME,
            0,
            0,
            sent.key(),
            sent.value(),
            new RecordHeaders(sent.headers()),
            Optional.empty());
    topic.add(message);
    return message;
  }

  private void dead(ConsumerRecord<byte[], byte[]> message) {
    letters.add(new DeadLetter("test", "It is bad.", message));
  }

  private List<Decision> decisions(Permissions permissions) {
    ReplayPlanner planner =
        new ReplayPlanner(letters, message -> Footprint.of(message, mapper), permissions);
    topic.forEach(planner::see);
    return planner.finish();
  }

  private List<Action> actions(Permissions permissions) {
    return decisions(permissions).stream().map(Decision::action).toList();
  }

  private List<String> plan(Permissions permissions) {
    return decisions(permissions).stream()
        .map(each -> (each.letter().place() + " " + each.action().words + " " + each.why()).strip())
        .toList();
  }
}
