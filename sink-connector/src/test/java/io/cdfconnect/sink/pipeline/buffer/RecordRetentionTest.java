package io.cdfconnect.sink.pipeline.buffer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.pipeline.offsets.OffsetTracker;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordRetentionTest {
  private static final String BYTES = "org.apache.kafka.connect.converters.ByteArrayConverter";
  private static final String TEXT = "org.apache.kafka.connect.storage.StringConverter";

  private final Map<String, String> props =
      new HashMap<>(Map.of("key.converter", TEXT, "value.converter", BYTES));
  private final MemoryBudget memory = new MemoryBudget(Long.MAX_VALUE);

  @Test
  void aPackedMessageComesBackWithItsBytesItsPlaceAndItsTime() {
    props.put("header.converter", BYTES);
    Random random = new Random(1);
    List<SinkRecord> records = new ArrayList<>();
    for (int offset = 0; offset < 2000; offset++) {
      byte[] value = new byte[random.nextInt(offset % 100 == 0 ? 100_000 : 300)];
      random.nextBytes(value);
      SinkRecord record =
          new SinkRecord(
              "topic-" + offset % 2,
              offset % 3,
              null,
              offset % 5 == 0 ? null : "blåbær-\uD83D\uDE00".repeat(offset % 4),
              null,
              offset % 7 == 0 ? null : value,
              offset,
              offset % 11 == 0 ? null : Long.valueOf(offset),
              List.of(TimestampType.values()).get(offset % 3));
      for (int i = 0; i < offset % 4; i++) {
        record.headers().add("line", i == 1 ? null : new byte[] {0, (byte) offset}, null);
      }
      records.add(record);
    }

    List<TrackedRecord> messages = shrink(records);

    for (int i = 0; i < records.size(); i++) {
      SinkRecord rebuilt = messages.get(i).content();
      assertThat(rebuilt).isNotSameAs(records.get(i));
      assertThat(partsOf(rebuilt)).isDeepEqualTo(partsOf(records.get(i)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "key.converter,",
    "value.converter,",
    "value.converter, org.apache.kafka.connect.json.JsonConverter",
    "key.converter, " + BYTES,
    "key.converter.converter.encoding, UTF-16",
    "key.converter.serializer.encoding, ISO-8859-1",
    "transforms, route"
  })
  void theWorkersOwnRecordIsKeptUnlessTheConfigIsSureToGiveTheSameBytes(String key, String value) {
    props.put(key, value);
    SinkRecord record = reading(0);

    assertThat(shrink(List.of(record)).get(0).content()).isSameAs(record);
  }

  @Test
  void aMessageIsKeptAsItCameIfItsKeyWasNoUtf8OrItsHeadersWereParsed() {
    SinkRecord spoilt = new SinkRecord("plant", 0, null, "a\uFFFD", null, new byte[1], 1);
    SinkRecord withHeader = reading(2);
    withHeader.headers().addString("line", "007");
    List<SinkRecord> records = List.of(reading(0), spoilt, withHeader, reading(3));

    List<TrackedRecord> messages = shrink(records);

    assertThat(messages.get(1).content()).isSameAs(spoilt);
    assertThat(messages.get(2).content()).isSameAs(withHeader);
    assertThat(partsOf(messages.get(3).content())).isDeepEqualTo(partsOf(records.get(3)));
  }

  @Test
  void oneSlowMessageIsChargedForItsBlockAndForNothingElse() {
    List<TrackedRecord> messages =
        shrink(IntStream.range(0, 10_000).mapToObj(RecordRetentionTest::reading).toList());
    TrackedRecord slow = messages.get(5000);

    messages.stream().filter(message -> !message.equals(slow)).forEach(each -> each.release(0));
    assertThat(memory.used()).isBetween(500L, 4000L);
    assertThat(slow.content().value()).isEqualTo(reading(5000).value());

    slow.release(0);
    assertThat(memory.used()).isZero();
  }

  private List<TrackedRecord> shrink(List<SinkRecord> records) {
    OffsetTracker offsets = new OffsetTracker(memory);
    List<TrackedRecord> messages = new ArrayList<>();
    offsets.track(new RecordRetention(true, props).receive(records), 0, messages::add);
    messages.forEach(TrackedRecord::shrink);
    return messages;
  }

  private static SinkRecord reading(int offset) {
    String value = "{\"timestamp\":%d,\"value\":%s}".formatted(offset, offset * 1.5);
    return new SinkRecord("plant", 0, null, "pump-" + offset, null, value.getBytes(UTF_8), offset);
  }

  private static Object[][] partsOf(SinkRecord record) {
    List<Object[]> parts = new ArrayList<>();
    parts.add(new Object[] {record.topic(), record.kafkaPartition(), record.kafkaOffset()});
    parts.add(new Object[] {record.timestamp(), record.timestampType()});
    parts.add(new Object[] {record.key(), record.value()});
    record.headers().forEach(header -> parts.add(new Object[] {header.key(), header.value()}));
    return parts.toArray(Object[][]::new);
  }
}
