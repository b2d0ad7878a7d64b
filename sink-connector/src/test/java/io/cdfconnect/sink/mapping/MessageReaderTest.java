package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.items;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.Messages.quoted;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;
import org.junit.jupiter.api.Test;

class MessageReaderTest {
  private static final String[] DELETING = {"cdf.on.delete", "delete"};

  private final List<String> seen = new ArrayList<>();
  private final TaskMetrics metrics = new TaskMetrics();

  @Test
  void jsonReadsTheSameInEveryEncoding() {
    String text = "{\"tag\":\"Ørsted 温度\"}";
    ByteBuffer inside = ByteBuffer.wrap(("xx" + text).getBytes(UTF_8)).position(2);
    for (Object value :
        List.of(
            text,
            "\uFEFF" + text + "\r\n",
            text.getBytes(UTF_8),
            (" \r\n" + text).getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_8),
            text.getBytes(UTF_16),
            ("\uFEFF" + text).getBytes(UTF_16LE),
            inside,
            '"' + text.replace("\"", "\\\"") + '"')) {
      assertThat(json(item(record(value)).data())).isEqualTo("{'tag':'Ørsted 温度'}");
    }
  }

  @Test
  void bytesThatCannotBeDecodedForCertainAreRefusedWithTheCure() {
    String text = "{\"tag\":\"Ørsted\"}";
    for (Object value :
        List.of(
            text.getBytes(ISO_8859_1),
            "{\"a\":1}".getBytes(UTF_16LE),
            "{\"a\":1}".getBytes(UTF_16BE),
            new String(text.getBytes(UTF_16), UTF_8),
            new byte[] {0, 0, 0, 0, 7, 2})) {
      assertThatThrownBy(() -> items(record(value)))
          .isInstanceOf(BadMessageException.class)
          .hasMessageContaining("value.converter");
    }
  }

  @Test
  void textThatIsNoJsonIsAScalar() {
    assertThat(item(record("open\r\n".getBytes(UTF_8))).data()).isEqualTo(node("open"));
    assertThat(item(record("\"open\"")).data()).isEqualTo(node("open"));
    assertThat(item(record("007")).data()).isEqualTo(node("007"));
    assertThat(item(record("true")).data()).isEqualTo(node(true));
  }

  @Test
  void malformedEmptyAndSelfContradictingJsonIsRefused() {
    assertThatThrownBy(() -> read("{'a':1,\n'b':"))
        .hasMessageContaining("Malformed JSON at line 2");
    assertThatThrownBy(() -> read("{'a':1} x")).hasMessageContaining("Malformed JSON");
    assertThatThrownBy(() -> read("// note\n{'a':1}")).hasMessageContaining("before its JSON");
    assertThatThrownBy(() -> read(" ")).hasMessageContaining("empty");
    assertThatThrownBy(() -> read("{'a':1,'a':2}")).hasMessageContaining("\"a\" appears twice");
    assertThat(seen).isEmpty();
  }

  @Test
  void everyDigitSurvives() {
    String text =
        "{'a':9007199254740993,'b':123456789012345678901234567890,'c':0.10000000000000000010}";
    assertThat(json(item(record(quoted(text))).data())).isEqualTo(text);
  }

  @Test
  void elementsAndLinesAreNumberedThroughTheMessage() {
    assertThat(items(record(quoted("[{'a':1},{'a':2}]\r\n\r\n{'a':3}\r\n"))))
        .extracting(Item::coordinates)
        .containsExactly("plant-2-41-0", "plant-2-41-1", "plant-2-41-2");
    assertThat(item(record(quoted("{'a':1}\n"))).coordinates()).isEqualTo("plant-2-41");
  }

  @Test
  void theNamedArrayIsExplodedInEachDocument() {
    read("[{'r':[1,2]},{'R':[3]}]", "cdf.items", "${value.r}");
    read("[[4,5],6]", "cdf.items", "${value[0]}");

    assertThat(seen).containsExactly("1", "2", "3", "4", "5");
    assertThatThrownBy(() -> read("{'x':1}", "cdf.items", "${value.r}"))
        .hasMessageContainingAll("${value.r}", "missing", "an array", "cdf.items");
  }

  @Test
  void badElementsAreReportedOnceAfterTheGoodOnesAreHandedOver() {
    MessageReader reader = new MessageReader(config(), metrics);
    List<Long> good = new ArrayList<>();

    assertThatThrownBy(
            () ->
                reader.read(
                    record(quoted("[1,'x',3,'y',5]")),
                    item -> good.add(Convert.int64(item.data(), Messages.ORIGIN))))
        .hasMessageStartingWith("Item 1: ")
        .hasMessageContainingAll("\"x\"", "2 bad parts");
    assertThat(good).containsExactly(1L, 3L, 5L);
  }

  @Test
  void aBrokenLineDoesNotStopTheOthers() {
    assertThatThrownBy(() -> read("{'a':1}\n{'a':\n{'a':3}")).hasMessageStartingWith("Item 1: ");
    assertThatThrownBy(() -> read("{'a':4\n{'a':5}")).hasMessageStartingWith("Item 0: ");

    assertThat(seen).containsExactly("{'a':1}", "{'a':3}", "{'a':5}");
  }

  @Test
  void theInsideOfACutOffDocumentIsNotTakenForLines() {
    for (String cut : List.of("{'tag':'a','points':[\n{'v':1}", "{'tag':'a'\n,'p':[\n{'v':1}")) {
      assertThatThrownBy(() -> read(cut)).hasMessageContaining("Malformed JSON");
    }
    assertThat(seen).isEmpty();
  }

  @Test
  void logicalTypesReadTheSameAsAStructAndInsideASchemaWrapper() {
    Schema schema =
        SchemaBuilder.struct()
            .field("price", Decimal.schema(2))
            .field("times", SchemaBuilder.array(Timestamp.SCHEMA))
            .field("micros", SchemaBuilder.int64().name("io.debezium.time.MicroTimestamp"))
            .field("day", SchemaBuilder.int32().name("io.debezium.time.Date"))
            .field("date", org.apache.kafka.connect.data.Date.SCHEMA)
            .field(
                "wide",
                SchemaBuilder.struct()
                    .name("io.debezium.data.VariableScaleDecimal")
                    .field("scale", Schema.INT32_SCHEMA)
                    .field("value", Schema.BYTES_SCHEMA)
                    .build())
            .build();
    Struct wide =
        new Struct(schema.field("wide").schema()).put("scale", 1).put("value", new byte[] {125});
    Struct struct =
        new Struct(schema)
            .put("price", new BigDecimal("12.50"))
            .put("times", List.of(Date.from(Instant.ofEpochMilli(5))))
            .put("micros", 7L)
            .put("day", -1)
            .put("date", Date.from(Instant.parse("2026-03-04T00:00:00Z")))
            .put("wide", wide);
    String expected =
        "{'price':12.50,'times':['1970-01-01T00:00:00.005Z'],'micros':'1970-01-01T00:00:00.000007Z',"
            + "'day':'1969-12-31','date':'2026-03-04','wide':12.5}";

    byte[] wrapped = converter(true).fromConnectData("plant", schema, struct);
    SchemaAndValue unopened = converter(false).toConnectData("plant", wrapped);

    assertThat(json(item(record(null, schema, struct)).data())).isEqualTo(expected);
    assertThat(json(item(record(wrapped)).data())).isEqualTo(expected);
    assertThat(item(record(unopened.value())).get("price")).hasToString("12.50");
  }

  @Test
  void fieldsCalledSchemaAndPayloadCanBeOrdinaryData() {
    read("{'schema':'v2','payload':1}");
    assertThat(seen).containsExactly("{'schema':'v2','payload':1}");
  }

  @Test
  void anExplicitNullIsNotTheSchemasDefault() {
    Schema schema =
        SchemaBuilder.struct()
            .field("pressure", SchemaBuilder.float64().optional().defaultValue(0.0).build())
            .build();

    Item item = item(record(null, schema, new Struct(schema).put("pressure", null)));

    assertThat(item.get("pressure").isNull()).isTrue();
    assertThat(json(item.data())).isEqualTo("{'pressure':null}");
  }

  @Test
  void aDebeziumEnvelopeGivesItsRow() {
    read("{'op':'u','before':{'id':1,'v':1},'after':{'id':1,'v':2},'source':{},'ts_ms':5}");
    read("{'op':'c','after':'{\\'id\\':2}','source':{},'updateDescription':null}");
    read("{'op':'c','after':'lunch','ts_ms':5,'who':'me'}");

    assertThat(seen)
        .containsExactly(
            "{'id':1,'v':2}", "{'id':2}", "{'op':'c','after':'lunch','ts_ms':5,'who':'me'}");
  }

  @Test
  void aDeleteIsNamedByTheOldRowOrElseByTheKey() {
    String key = quoted("{'id':7}");
    Item withRow = item(record(key, quoted("{'op':'d','before':{'id':8},'after':null}")), DELETING);
    Item withoutRow = item(record(key, quoted("{'op':'d','before':null,'source':{}}")), DELETING);
    Item tombstone = item(record(key, null), DELETING);

    assertThat(List.of(withRow, withoutRow, tombstone))
        .allMatch(Item::isDelete)
        .extracting(item -> item.get("id").longValue())
        .containsExactly(8L, 7L, 7L);
  }

  @Test
  void textThatAConverterLeftInAClassOfItsOwnIsStillText() {
    Item value = item(record(CharBuffer.wrap(quoted("{'id':8}"))));
    Item key = item(record(CharBuffer.wrap(quoted("{'id':7}")), null), DELETING);

    assertThat(List.of(value.get("id").asLong(), key.get("id").asLong())).containsExactly(8L, 7L);
  }

  @Test
  void deletesAreCountedAndSkippedUnlessTheConfigSaysOtherwise() {
    new MessageReader(config(), metrics).read(record("k", null), item -> seen.add("item"));
    read("{'op':'d','before':{'id':8}}");
    read("{'op':'t','source':{}}");

    assertThat(seen).isEmpty();
    assertThat(metrics.get(Counter.SKIPS)).isEqualTo(3);
    assertThatThrownBy(() -> items(record("k", null), "cdf.on.delete", "fail"))
        .hasMessageContainingAll("tombstone", "cdf.on.delete");
    assertThatThrownBy(() -> read("{'op':'t','source':{}}", DELETING))
        .hasMessageContaining("truncate");
  }

  @Test
  void aNullInAnArrayIsNoTombstone() {
    assertThat(item(record("k", "[null]"), DELETING).isDelete()).isFalse();
  }

  @Test
  void aMessagePastTheSizeLimitIsRefusedBeforeItIsParsed() {
    int limit = 16 * 1024 * 1024;
    // Neither is valid JSON, so any other error would show that parsing had begun.
    for (Object value : List.of(new byte[limit + 1], "{" + "温".repeat(limit / 3 + 1))) {
      assertThatThrownBy(() -> items(record(value))).hasMessageContaining("the limit is 16 MiB");
    }
  }

  @Test
  void nestingIsRefusedAtLevel101() {
    Object deep = 1;
    for (int i = 0; i < 50_000; i++) {
      deep = Map.of("a", deep);
    }
    Object tooDeep = deep;

    assertThat(items(record("[".repeat(100) + "]".repeat(100)))).hasSize(1);
    assertThatThrownBy(() -> read("[".repeat(101) + "]".repeat(101))).hasMessageContaining("100");
    assertThatThrownBy(() -> read("[".repeat(1_000_000))).hasMessageContaining("100 levels");
    assertThatThrownBy(() -> json(tooDeep)).hasMessageContaining("100 levels");
  }

  @Test
  void aFieldIsFoundLooselyOnlyWhenThatIsUnambiguous() {
    FieldSet set = new FieldSet("externalId");
    JsonNode exactAmongOthers = node(Map.of("externalId", 1, "external_id", 2));
    JsonNode two = node(Map.of("EXTERNAL-ID", 1, "external_id", 2));

    assertThat(Fields.get(node(Map.of("External_ID", 1)), "externalId")).isEqualTo(node(1));
    assertThat(set.read(node(Map.of("External_ID", 1))).get(0)).isEqualTo(node(1));
    assertThat(set.read(exactAmongOthers).get(0)).isEqualTo(node(1));
    assertThatThrownBy(() -> set.read(two).get(0))
        .hasMessageContainingAll("EXTERNAL-ID", "external_id");
  }

  @Test
  void oneFieldOfASourcesShapeAmongOthersIsOrdinaryData() {
    assertThat(SourceShape.RAW_ROW.matches(item(record(Map.of("key", 1, "columns", 2))))).isTrue();
    assertThat(SourceShape.RAW_ROW.matches(item(record(Map.of("key", 1))))).isFalse();
    assertThat(SourceShape.RAW_ROW.matches(item(record(Map.of("columns", 2, "x", 3))))).isFalse();
  }

  @Test
  void jsonTextInsideASchemaWrapperReadsAsItDoesThroughJsonConverter() {
    byte[] wrapped =
        converter(true).fromConnectData("plant", Schema.STRING_SCHEMA, quoted("{'a':1}"));

    Item item = item(record(wrapped, wrapped));

    assertThat(json(item.data())).isEqualTo("{'a':1}");
    assertThat(json(item.key())).isEqualTo("{'a':1}");
  }

  @Test
  void anAvroUnionIsTheBranchThatItHolds() {
    Schema union =
        SchemaBuilder.struct()
            .name("io.confluent.connect.avro.Union")
            .field("string", Schema.OPTIONAL_STRING_SCHEMA)
            .field("double", Schema.OPTIONAL_FLOAT64_SCHEMA)
            .build();
    Schema schema =
        SchemaBuilder.struct()
            .field("value", union)
            .field("list", SchemaBuilder.array(union))
            .build();
    Struct reading =
        new Struct(schema)
            .put("value", new Struct(union).put("double", 4.2))
            .put("list", List.of(new Struct(union).put("string", "on"), new Struct(union)));

    assertThat(json(item(record(null, schema, reading)).data()))
        .isEqualTo("{'value':4.2,'list':['on',null]}");
  }

  private void read(String json, String... settings) {
    new MessageReader(config(settings), metrics)
        .read(record(quoted(json).getBytes(UTF_8)), item -> seen.add(json(item.data())));
  }

  private static JsonConverter converter(boolean schemas) {
    JsonConverter converter = new JsonConverter();
    converter.configure(Map.of("schemas.enable", schemas), false);
    return converter;
  }
}
