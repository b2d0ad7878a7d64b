package io.cdfconnect.sink.mapping.input;

import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.items;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.Messages.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.MessageReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvRowsTest {
  private static final String COLUMNS = "cdf.csv.columns";
  private static final String SEPARATOR = "cdf.csv.separator";

  private final List<String> rows = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tag,value\na,\"1,5\"",
        "tag,value\r\na,\"1,5\"\r\n",
        "tag;value\na;1,5\n\n;\n",
        "tag\tvalue\ra\t1,5",
        "\uFEFF\"tag\"; value\na;1,5\0",
        "tag;value;\na;1,5;",
        "sep=|\ntag|value\na|1,5",
        "\ntag;value\na;1,5"
      })
  void theSeparatorIsFoundInTheHeader(String text) {
    read(text);

    assertThat(rows).containsExactly("{'tag':'a','value':'1,5'}");
  }

  @Test
  void quotesHoldSeparatorsQuotesAndLineBreaksAndAnEmptyFieldIsNull() {
    Item item =
        item(
            record("\"a;b\",c,d,e,f\n\"x,\"\"y\"\"\r\nz\",,\"\", 7,#\\"),
            "cdf.input.format",
            "csv");

    assertThat(item.data().valueStream().map(JsonNode::textValue))
        .containsExactly("x,\"y\"\r\nz", null, "", "7", "#\\");
    assertThat(item.data().has("a;b")).isTrue();
  }

  @Test
  void spacesAroundAFieldAreDroppedUnlessTheyAreInsideItsQuotes() {
    read("value; tag\n1; a b  \n2; \"a;b\" \n  ;\" c \"");
    read("value\ttag\n\t d ");

    assertThat(rows)
        .containsExactly(
            "{'value':'1','tag':'a b'}",
            "{'value':'2','tag':'a;b'}",
            "{'value':null,'tag':' c '}",
            "{'value':null,'tag':'d'}");
  }

  @Test
  void configuredColumnsNeedNoHeaderAndPassOverOne() {
    read("a,1", COLUMNS, "tag,value");
    read("Tag,Value\nb,2", COLUMNS, "tag,value");
    read("c\t3,5", COLUMNS, "tag,value", SEPARATOR, "tab");

    assertThat(rows)
        .containsExactly(
            "{'tag':'a','value':'1'}", "{'tag':'b','value':'2'}", "{'tag':'c','value':'3,5'}");
    assertThatThrownBy(() -> read("value,tag\n1,a", COLUMNS, "tag,value"))
        .hasMessageContaining("another order");
  }

  @Test
  void aRowIsNeverTakenForTheHeaderAndNoSeparatorIsGuessed() {
    assertThatThrownBy(() -> read("a,on")).hasMessageContaining(COLUMNS);
    assertThatThrownBy(() -> read("a,1\nb,2")).hasMessageContaining(COLUMNS);
    assertThatThrownBy(() -> read("a,2026-03-04T12:00:00Z\nb,x")).hasMessageContaining(COLUMNS);
    assertThatThrownBy(() -> read("a,a\nx,y")).hasMessageContaining("twice");
    assertThatThrownBy(() -> read("tag;flow, m3/h\na;1")).hasMessageContaining(SEPARATOR);
    assertThatThrownBy(() -> read("a;1,5", COLUMNS, "tag,value")).hasMessageContaining(SEPARATOR);
    assertThat(rows).isEmpty();
  }

  @Test
  void aRowOfAnotherLengthIsRefusedAndSparesTheOthers() {
    assertThatThrownBy(() -> read("tag,value\na,1,5\nb,2\nc"))
        .hasMessageContainingAll("Item 0", "3 fields", "2 bad parts");
    assertThatThrownBy(() -> read("tag,value\nd,4\ne,\"5")).hasMessageContaining("Malformed CSV");
    assertThat(rows).containsExactly("{'tag':'b','value':'2'}", "{'tag':'d','value':'4'}");
  }

  @Test
  void aValueThatTheConverterHasParsedIsRefused() {
    assertThatThrownBy(() -> items(record(Map.of("a", 1)), "cdf.input.format", "csv"))
        .hasMessageContaining("value.converter");
  }

  private void read(String text, String... settings) {
    String[] all =
        Stream.concat(Stream.of("cdf.input.format", "csv"), Stream.of(settings))
            .toArray(String[]::new);
    new MessageReader(config(all), new TaskMetrics())
        .read(record(text.getBytes(UTF_8)), item -> rows.add(json(item.data())));
  }
}
