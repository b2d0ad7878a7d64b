package io.cdfconnect.sink.debezium;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.debezium.ChangeEvents.withSchema;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompositeKeyTest {
  private static final String KEY = "{'site':'oslo','number':7}";
  private static final String CREATE = withSchema("c", "{'site':'oslo','number':7,'name':'x'}");

  @RegisterExtension
  final EmulatedSink raw =
      EmulatedSink.raw("cdf.raw.table=t", "cdf.raw.key=${key}", "cdf.on.delete=delete");

  @RegisterExtension
  final EmulatedSink nodes =
      EmulatedSink.instances(
          "cdf.view=plant:Row/v1", "cdf.on.delete=delete", "cdf.on.unknown.field=fail");

  @ParameterizedTest
  @CsvSource({",oslo|7", "${key},oslo|7", "pump-${key},pump-oslo|7"})
  void itsValuesInOrderNameANodeInWritesAndDeletes(String template, String id) {
    nodes.model.container("Row", "node", "name text").view("Row", "v1", "Row");
    nodes.set("cdf.external.id=" + (template == null ? "" : template));

    assertThat(nodes.writeKeyed(KEY, CREATE)).isEmpty();
    assertThat(nodes.instancesOf("Row")).containsOnlyKeys(id);
    assertThat(nodes.writeKeyed(KEY, null)).isEmpty();
    assertThat(nodes.instancesOf("Row")).isEmpty();
  }

  @Test
  void differentKeysNeverShareAnId() {
    raw.writeKeyed("{'a':'x|y','b':'z'}", CREATE);
    raw.writeKeyed("{'a':'x','b':'y|z'}", CREATE);
    raw.writeKeyed("{'a':'x\\\\','b':'y|z'}", CREATE);
    raw.writeKeyed("{'a':'','b':''}", CREATE);
    raw.writeKeyed("{'a':'one|field'}", CREATE);

    assertThat(raw.project.rows("db", "t"))
        .containsOnlyKeys("x\\|y|z", "x|y\\|z", "x\\\\|y\\|z", "|", "one|field");
  }

  @Test
  void aStructGivesTheSameIdAsItsJsonAlsoToATombstoneWithoutATemplate() {
    Schema schema =
        SchemaBuilder.struct()
            .field("site", Schema.STRING_SCHEMA)
            .field("number", Schema.INT32_SCHEMA);
    raw.task().sendKeyed(new Struct(schema).put("number", 7).put("site", "oslo"), json(CREATE));
    raw.settle();
    assertThat(raw.project.rows("db", "t")).containsOnlyKeys("oslo|7");

    assertThat(raw.set("cdf.raw.key=").writeKeyed(KEY, null)).isEmpty();
    assertThat(raw.project.rows("db", "t")).isEmpty();
  }

  @Test
  void aKeyWhoseOrderTheConverterLostIsRefused() {
    raw.task().sendKeyed(Map.of("site", "oslo", "number", 7), json(CREATE));

    assertThat(raw.settle()).singleElement().asString().contains("order", "key.converter");
  }

  @Test
  void aNullInTheKeyIsRefusedByItsName() {
    assertThat(raw.writeKeyed("{'site':null,'number':7}", CREATE))
        .singleElement()
        .asString()
        .contains("${key.site}", "null");
  }
}
