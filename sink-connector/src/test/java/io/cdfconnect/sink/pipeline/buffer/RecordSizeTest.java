package io.cdfconnect.sink.pipeline.buffer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;

class RecordSizeTest {
  private static final String TEXT = "x".repeat(10_000);

  @Test
  void parsedContentCountsBesideTheBytesThatItCameFrom() {
    Schema schema = SchemaBuilder.struct().field("note", Schema.STRING_SCHEMA).build();

    assertThat(heapOf(TEXT)).isBetween(20_000L, 21_000L);
    assertThat(heapOf(Map.of("notes", List.of(TEXT)))).isBetween(20_000L, 21_000L);
    assertThat(heapOf(new Struct(schema).put("note", TEXT))).isBetween(20_000L, 21_000L);
  }

  @Test
  void rawBytesCountOnce() {
    assertThat(heapOf(new byte[10_000])).isBetween(10_000L, 11_000L);
  }

  @Test
  void wideCharactersCountTwoBytesInTheStringAndThreeInTheMessage() {
    assertThat(heapOf("圧".repeat(10_000))).isBetween(50_000L, 51_000L);
  }

  @Test
  void keysAndHeadersCount() {
    SinkRecord record = new SinkRecord("plant", 0, null, TEXT, null, null, 0);
    record.headers().addString("trace", TEXT);

    assertThat(RecordSize.of(record)).isBetween(40_000L, 41_000L);
  }

  @Test
  void anyNestingIsMeasuredWithoutOverflowingTheStack() {
    Object value = "core";
    for (int depth = 0; depth < 100_000; depth++) {
      value = List.of(value);
    }

    assertThat(heapOf(value)).isPositive();
  }

  private static long heapOf(Object value) {
    return RecordSize.of(record(value));
  }

  private static SinkRecord record(Object value) {
    return new SinkRecord("plant", 0, null, null, null, value, 0);
  }
}
