package io.cdfconnect.sink.debezium;

import static io.cdfconnect.sink.debezium.ChangeEvents.withSchema;
import static io.cdfconnect.sink.debezium.ChangeEvents.withoutSchema;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemasOffTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.datapoints();

  @Test
  void oneWarningNamesTheCure() {
    sink.write(withoutSchema("c", row("1")), withoutSchema("u", row("2")));

    assertThat(sink.warnings()).singleElement().asString().contains("schemas.enable=true");
  }

  @Test
  void thereIsNoWarningWithSchemasOrForOtherMessages() {
    Schema row =
        SchemaBuilder.struct()
            .field("externalId", Schema.STRING_SCHEMA)
            .field("timestamp", Schema.INT64_SCHEMA)
            .field("value", Schema.STRING_SCHEMA);
    Schema envelope = SchemaBuilder.struct().field("op", Schema.STRING_SCHEMA).field("after", row);
    Struct after =
        new Struct(row)
            .put("externalId", "a")
            .put("timestamp", EmulatedSink.T)
            .put("value", "open");
    sink.task().send(new Struct(envelope).put("op", "c").put("after", after));
    String wrapped = withSchema("c", row("'open'"));

    assertThat(
            sink.write(
                wrapped,
                "[" + wrapped + "]",
                wrapped + "\n" + wrapped.replace("@0", "@1"),
                row("'open'")))
        .isEmpty();
    assertThat(sink.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cdf.jq=", "cdf.jq=.after"})
  void textThatCouldBeADecimalCreatesNoStringSeries(String setting) {
    assertThat(
            sink.set(setting)
                .write(withoutSchema("c", row("'EtaH'")), withoutSchema("c", row("'BOI='"))))
        .hasSize(2)
        .allSatisfy(
            reason ->
                assertThat(reason)
                    .contains("base64", "schemas.enable=true", "cdf.value.type=string"));
    assertThat(sink.project.get("/timeseries").path("items")).isEmpty();
  }

  @Test
  void theValueTypeCanSayThatItIsText() {
    assertThat(sink.set("cdf.value.type=string").write(withoutSchema("c", row("'open'"))))
        .isEmpty();
    assertThat(sink.project.datapoints("a")).hasSize(1);
  }

  @Test
  void textThatCannotBeADecimalCreatesAStringSeries() {
    assertThat(sink.write(withoutSchema("c", row("'running'")))).isEmpty();
    assertThat(sink.project.datapoints("a")).hasSize(1);
  }

  private static String row(String value) {
    return "{'externalId':'a','timestamp':@0,'value':" + value + "}";
  }
}
