package io.cdfconnect.sink.mapping.input;

import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.items;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.Messages.quoted;
import static io.cdfconnect.sink.mapping.Messages.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.template.Template;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;

class JqStageTest {
  private static final String JQ = "cdf.jq";

  @Test
  void eachOutputIsAnItemAndAnArrayGivesItsElements() {
    assertThat(items(record("[1,2]\n[3]"), JQ, ".[0], ., empty"))
        .extracting(item -> item.index() + ":" + item.data())
        .containsExactly("0:1", "1:1", "2:2", "3:3", "4:3");
    assertThat(item(record("[1,2]"), JQ, "add").isElement()).isFalse();
  }

  @Test
  void theProgramSeesTheMessagesCoordinatesKeyAndHeaders() {
    SinkRecord record = record(1).newRecord("plant", 2, null, quoted("{'k':1}"), null, "{}", 5L);
    record.headers().addString("site", "oslo").addBytes("trace", new byte[] {0, -1});

    assertThat(
            json(
                item(record, JQ, "{a: [$key.k, $topic, $partition, $offset, $timestamp, $headers]}")
                    .data()))
        .isEqualTo("{'a':[1,'plant',2,41,5,{'site':'oslo'}]}");
    assertThatThrownBy(() -> items(record, JQ, "{a: $headers.trace}"))
        .hasMessageContainingAll("Header \"trace\"");
    assertThatThrownBy(() -> items(record(new byte[] {0, 7}, "{}"), JQ, "{a: $key}"))
        .hasMessageContaining("key.converter");
  }

  @Test
  void aStructsLogicalTimesAreIsoTextAndTheDocumentStaysForTemplates() {
    Schema schema =
        SchemaBuilder.struct()
            .field("at", Timestamp.SCHEMA)
            .field("n", Schema.INT32_SCHEMA)
            .build();
    Struct value = new Struct(schema).put("at", Date.from(Instant.EPOCH)).put("n", 7);

    Item item = item(record(null, schema, value), JQ, "{year: .at[:4]}");

    assertThat(Template.compile("key", "${item.year}-${value.n}").id(item, 255))
        .isEqualTo("1970-7");
  }

  @Test
  void tombstonesAndDebeziumDeletesBypassItAndAnEnvelopeThatItKeepsIsOpened() {
    String[] settings = {JQ, "select(.after.id > 1)", "cdf.on.delete", "delete"};

    assertThat(item(record("k", null), settings).kind()).isEqualTo(Item.Kind.TOMBSTONE);
    assertThat(item(record(quoted("{'op':'d','before':{'id':1}}")), settings).kind())
        .isEqualTo(Item.Kind.DEBEZIUM_DELETE);
    assertThat(items(record(quoted("{'op':'c','after':{'id':1}}")), settings)).isEmpty();
    assertThat(json(item(record(quoted("{'op':'c','after':{'id':2}}")), settings).data()))
        .isEqualTo("{'id':2}");
  }

  @Test
  void theDeleteMarkObeysOnDeleteAndIsNeverStored() {
    String program = "{id: 1, \"$delete\": .gone}";

    assertThat(items(record(quoted("{'gone':true}")), JQ, program)).isEmpty();
    assertThat(
            item(record(quoted("{'gone':true}")), JQ, program, "cdf.on.delete", "delete")
                .isDelete())
        .isTrue();
    assertThat(json(item(record(quoted("{'gone':false}")), JQ, program).data()))
        .isEqualTo("{'id':1}");
    assertThatThrownBy(() -> items(record(quoted("{'gone':'true'}")), JQ, program))
        .hasMessageContainingAll("$delete", "true or false");
  }

  @Test
  void anErrorOrANullIsABadMessageAfterTheGoodOutputs() {
    List<String> seen = new ArrayList<>();
    MessageReader reader = new MessageReader(config(JQ, ".[] | .v"), new TaskMetrics());

    assertThatThrownBy(
            () -> reader.read(record(quoted("[{'v':1},7]")), item -> seen.add(json(item.data()))))
        .hasMessageContaining("In cdf.jq");
    assertThatThrownBy(
            () -> reader.read(record(quoted("[{},{'v':2}]")), item -> seen.add(json(item.data()))))
        .hasMessageContaining("cdf.jq gave null");
    assertThat(seen).containsExactly("1", "2");
  }

  @Test
  void aBrokenProgramIsRefusedWithItsPosition() {
    assertThatThrownBy(() -> config(JQ, ".a |\n  nosuch(1)"))
        .hasMessageContainingAll(JQ, "nosuch", "line 2");
  }

  @Test
  void cdfItemsMayNameAnObject() {
    assertThat(json(item(record(quoted("{'a':{'b':1}}")), "cdf.items", "${value.a}").data()))
        .isEqualTo("{'b':1}");
    assertThat(items(record(quoted("[{'b':1},{'b':2}]")), "cdf.items", "${value[0]}")).hasSize(1);
  }
}
