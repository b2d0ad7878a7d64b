package io.cdfconnect.sink.mapping.template;

import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.items;
import static io.cdfconnect.sink.mapping.Messages.quoted;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ${topic}/${partition}/${offset} | renamed/2/41
          ${coordinates}                  | plant-2-41-1
          ${index}:${field}               | 1:flow
          t${timestamp}                   | t1700000000000
          ${key.site}                     | oslo
          x${key}                         | xoslo
          ${value.a.b[0]}                 | 1.50
          ${item['a.b']}                  | dotted
          ${item.PUMP_NAME}               | ${topic}
          ${header.trace.id}              | abc
          $${topic} costs $5}             | ${topic} costs $5}
          """)
  void placeholdersAreFilledIn(String template, String expected) {
    String value = "{'a':{'b':[1.50]},'r':[{},{'a.b':'dotted','pumpName':'${topic}'}]}";
    SinkRecord record =
        record(quoted("{'site':'oslo'}"), null)
            .newRecord(
                "renamed", 2, null, quoted("{'site':'oslo'}"), null, quoted(value), 1700000000000L);
    record.headers().addBytes("trace.id", "abc".getBytes(UTF_8));
    Item item = items(record, "cdf.items", "${value.r}").get(1).withField("flow");

    assertThat(template(template).id(item, 255)).isEqualTo(expected);
  }

  @Test
  void aLonePlaceholderKeepsItsTypeAndTellsNullFromAbsent() {
    Item item = item(record(quoted("{'n':7,'list':[true],'nothing':null}")));

    assertThat(template("${item.n}").find(item)).isEqualTo(node(7L));
    assertThat(template("${item.list}").find(item)).isEqualTo(node(List.of(true)));
    assertThat(template("a${item.nothing}").find(item)).isEqualTo(node(null));
    assertThat(template("a${item.list[1]}").find(item)).isSameAs(Fields.ABSENT);
    assertThatThrownBy(() -> template("a${item.tag}").id(item, 255))
        .hasMessageContainingAll("a${item.tag}", "missing", "cdf.key");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "${",
        "${}",
        "${tag}",
        "${item.}",
        "${item[x]}",
        "${item['a}",
        "${topic.a}",
        "${header}",
        "${item[99999999999]}"
      })
  void aMistakeInATemplateNamesTheKeyAndThePlace(String text) {
    assertThatThrownBy(() -> template(text))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("cdf.key", "At character");
  }

  @Test
  void aTemplateKnowsWhichFieldsOfTheItemItReads() {
    Item row = item(record(quoted("{'op':'c','after':{'Tag':'a','ts':1,'op':2},'source':{}}")));
    Template template = template("${item.tag}-${value.after.ts}-${value.op}");

    assertThat(Fields.names(row.data()).stream().filter(field -> template.uses(row, field)))
        .containsExactly("Tag", "ts");
  }

  @Test
  void theExternalIdComesFromTheItemThenTheKeysFieldThenTheKey() {
    Identity identity = new Identity(config(), 255);
    Map<String, Object> plain = Map.of("v", 1);

    assertThat(identity.externalId(item(record("k", Map.of("externalId", 5))))).isEqualTo("5");
    assertThat(identity.externalId(item(record(Map.of("space", "s", "externalId", "e"), plain))))
        .isEqualTo("e");
    assertThat(identity.externalId(item(record(Map.of("id", 9), plain)))).isEqualTo("9");
    assertThat(identity.externalId(item(record("{3F25-04E0}".getBytes(UTF_8), plain))))
        .isEqualTo("{3F25-04E0}");
    assertThat(identity.externalIdOrCoordinates(item(record("k", plain)))).isEqualTo("plant-2-41");
  }

  @Test
  void aBinaryKeyIsRefusedOnlyWhereItIsNeeded() {
    Item item = item(record(new byte[] {0, 0, 0, 7}, Map.of("v", 1)));

    assertThat(Identity.ofItemOrKey(item, "instanceType")).isSameAs(Fields.ABSENT);
    assertThatThrownBy(() -> new Identity(config(), 255).externalId(item))
        .hasMessageContainingAll("${key}", "key.converter");
  }

  @Test
  void oneKeyDoesNotNameTheElementsOfAnArray() {
    Identity identity = new Identity(config(), 255);

    assertThatThrownBy(() -> identity.externalId(item(record("k", List.of(Map.of("v", 1))))))
        .hasMessageContainingAll("externalId", "cdf.external.id");
  }

  @Test
  void aPathLeadsIntoJsonTextAsADatabaseColumnHoldsIt() {
    Item item =
        item(
            record(
                Map.of(
                    "spec",
                    quoted(" {'flow':[7]}"),
                    "cut",
                    quoted("{'flow':"),
                    "note",
                    "plain",
                    "big",
                    "__debezium_unavailable_value")));

    assertThat(template("${item.spec.flow[0]}").find(item)).isEqualTo(node(7L));
    assertThat(template("${item.note.flow}").find(item)).isSameAs(Fields.ABSENT);
    assertThat(UnavailableValue.is(template("${item.big.flow}").find(item))).isTrue();
    assertThatThrownBy(() -> template("${item.cut.flow}").find(item))
        .hasMessageContainingAll("cut", "Malformed JSON");
  }

  private static Template template(String text) {
    return Template.compile("cdf.key", text);
  }
}
