package io.cdfconnect.sink.debezium;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.debezium.ChangeEvents.withoutSchema;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A change of primary key is a delete, and then a create that lacks the row's large columns. */
class PlaceholderInCreateTest {
  private static final String ROW =
      "{'externalId':'a','type':'pump','description':'__debezium_unavailable_value'}";

  @RegisterExtension final EmulatedSink nodes = EmulatedSink.instances("cdf.view=plant:Row/v1");
  @RegisterExtension final EmulatedSink events = EmulatedSink.events();

  @BeforeEach
  void model() {
    nodes.model.container("Row", "node", "type text", "description text").view("Row", "v1", "Row");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cdf.jq=", "cdf.jq=.", "cdf.jq=.after"})
  void itIsABadMessageInACreateAndLeftOutOfAnUpdate(String setting) {
    for (EmulatedSink sink : List.of(nodes, events)) {
      assertThat(sink.set(setting).write(withoutSchema("c", ROW)))
          .singleElement()
          .asString()
          .contains("description", "REPLICA IDENTITY FULL");
      assertThat(sink.write(withoutSchema("u", ROW))).isEmpty();
    }
  }

  @Test
  void itIsABadMessageWhereItHoldsAllThePropertiesOrAMetadataEntry() {
    nodes.set("cdf.properties=${item.description}");
    events.set("cdf.event.description=x", "cdf.event.metadata.notes=${item.description}");

    for (EmulatedSink sink : List.of(nodes, events)) {
      assertThat(sink.write(withoutSchema("c", ROW)))
          .singleElement()
          .asString()
          .contains("REPLICA IDENTITY FULL");
    }
  }

  @Test
  void aFlattenedCreateIsKnownByTheHeaderOfAKeyChange() {
    SinkRecord flattened = new SinkRecord("plant", 0, null, null, null, json(ROW), 0);
    flattened.headers().addString("__debezium.oldkey", "{}");

    assertThat(nodes.write(flattened)).singleElement().asString().contains("REPLICA IDENTITY FULL");
  }

  @Test
  void itDoesNoHarmInAColumnThatIsNotStored() {
    String row = "{'externalId':'a','type':'pump','photo':'__debezium_unavailable_value'}";

    assertThat(nodes.write(withoutSchema("c", row))).isEmpty();
    assertThat(nodes.instancesOf("Row")).containsKey("a");
  }
}
