package io.cdfconnect.sink;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.tree;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the input stages promise for each of the five sinks. */
class InputInEverySinkTest {
  private static final String DELETING = "cdf.on.delete=delete";

  @Nested
  class Datapoints {
    @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints(DELETING);

    @ParameterizedTest
    @ValueSource(
        strings = {
          "'exclusiveEnd':@1,'value':null,'site':'x'",
          "'value':null,'site':'x'",
          "'id':5,'isString':false,'value':0.0,'site':'x'"
        })
    void aDeleteWithAnAddedFieldIsStillADelete(String rest) {
      String delete = "{'op':'delete','externalId':'a','timestamp':@0," + rest + "}";
      cdf.write(reading("a", 0, "1"), reading("a", 1, "2"));

      cdf.write(List.of(delete), "cdf.on.delete=ignore");
      assertThat(cdf.project.datapoints("a")).containsExactly(point(0, 1.0), point(1, 2.0));
      assertThat(cdf.write(List.of(delete))).isEmpty();
      assertThat(cdf.project.datapoints("a")).containsExactly(point(1, 2.0));
    }

    @Test
    void aBatchWithAnAddedFieldIsStillABatch() {
      cdf.write("{'externalId':'a','site':'x','datapoints':[{'timestamp':@1,'value':1}]}");

      assertThat(cdf.project.datapoints("a")).containsExactly(point(1, 1.0));
    }

    @Test
    void jqCanDeleteButCannotTurnADeleteIntoAnOverwrite() {
      List<String> delete =
          List.of("{'op':'delete','externalId':'a','timestamp':@0,'exclusiveEnd':@2,'value':null}");
      cdf.write(reading("a", 0, "1"), reading("a", 1, "2"), reading("a", 2, "3"));

      assertThat(cdf.write(delete, "cdf.jq={externalId, timestamp, value}"))
          .singleElement()
          .asString()
          .contains("range delete");
      assertThat(
              cdf.write(delete, "cdf.jq={externalId, timestamp, exclusiveEnd, \"$delete\": true}"))
          .isEmpty();
      assertThat(cdf.project.datapoints("a")).containsExactly(point(2, 3.0));
    }
  }

  @Nested
  class Instances {
    @RegisterExtension
    final EmulatedSink cdf = EmulatedSink.instances("cdf.containers=plant:Pump", DELETING);

    @BeforeEach
    void model() {
      cdf.model.container("Pump", "node", "flow float64", "site text");
    }

    @Test
    void aSourcesMessageKeepsItsShapeAndAnAddedFieldCanBeMapped() {
      String message =
          "{'instanceType':'node','space':'plant','externalId':'a','site':'x','properties':{'flow':1.5}}";

      assertThat(cdf.write(message)).isEmpty();
      assertThat(stored("a")).isEqualTo(tree("{'flow':1.5}"));
      assertThat(cdf.write(List.of(message), "cdf.property.site=${item.site}")).isEmpty();
      assertThat(stored("a")).isEqualTo(tree("{'flow':1.5,'site':'x'}"));
      assertThat(cdf.warnings()).singleElement().asString().contains("\"site\"", "cdf.property.");
    }

    @Test
    void theSourcesHeaderShowsTheShapeToo() {
      SinkRecord record =
          new SinkRecord(
              "plant",
              0,
              null,
              null,
              null,
              json("{'externalId':'a','at':1,'properties':{'flow':2.5}}"),
              0);
      record.headers().addString("cdf.format", "instances/1");

      assertThat(cdf.write(record)).isEmpty();
      assertThat(stored("a")).isEqualTo(tree("{'flow':2.5}"));
    }

    @Test
    void csvAndJqWriteAndDelete() {
      cdf.set(
          "cdf.input.format=csv",
          "cdf.decimal.separator=,",
          "cdf.jq={externalId: .id, flow, \"$delete\": (.gone != null)}");

      assertThat(cdf.write("id;flow;gone\na;1,5;\nb;2;\nb;;yes")).isEmpty();
      assertThat(cdf.instancesOf("Pump")).containsOnlyKeys("a");
      assertThat(stored("a")).isEqualTo(tree("{'flow':1.5}"));
    }

    @Test
    void anIdWithoutAPlaceholderGivesAWarning() {
      cdf.set("cdf.external.id=id").write("{'flow':1}");

      assertThat(cdf.warnings())
          .singleElement()
          .asString()
          .contains("cdf.external.id", "${item.id}");
    }

    @Test
    void validationRefusesAFormatOfReadingsAndStrayCsvKeys() {
      assertThat(cdf.validate("cdf.input.format=kepware")).containsOnlyKeys("cdf.input.format");
      assertThat(cdf.validate("cdf.csv.columns=a,b")).containsOnlyKeys("cdf.csv.columns");
    }

    private JsonNode stored(String externalId) {
      return cdf.instancesOf("Pump").get(externalId).get("properties");
    }
  }

  @Nested
  class Records {
    @RegisterExtension
    final EmulatedSink cdf =
        EmulatedSink.records("cdf.stream=live", "cdf.containers=plant:Alarm", DELETING);

    @Test
    void aSourcesMessageKeepsItsShapeAndJqDeletes() {
      cdf.model.container("Alarm", "record", "level int32").stream("live", "BasicLiveData");
      String message =
          "{'space':'plant','externalId':'a','createdTime':1,'lastUpdatedTime':1,'site':'x','properties':{'level':7}}";

      assertThat(cdf.write(message)).isEmpty();
      assertThat(cdf.project.records("live"))
          .singleElement()
          .satisfies(record -> assertThat(record.findValue("level").asInt()).isEqualTo(7));
      assertThat(cdf.write(List.of(message), "cdf.jq={externalId, \"$delete\": true}")).isEmpty();
      assertThat(cdf.project.records("live")).isEmpty();
    }
  }

  @Nested
  class Events {
    @RegisterExtension final EmulatedSink cdf = EmulatedSink.events(DELETING);

    @Test
    void aSourcesEventWithoutAnExternalIdStaysOneEventAndJqDeletes() {
      String message =
          "{'id':5,'externalId':null,'createdTime':1,'lastUpdatedTime':1,'dataSetId':null,'type':'t','site':'x'}";

      assertThat(cdf.write(message, message)).isEmpty();
      assertThat(cdf.project.events())
          .extracting(event -> event.get("externalId").asText())
          .containsExactly("cdf-event-5");
      assertThat(cdf.warnings()).singleElement().asString().contains("\"site\"");
      cdf.write(List.of(message), "cdf.jq={externalId: \"cdf-event-\\(.id)\", \"$delete\": true}");
      assertThat(cdf.project.events()).isEmpty();
    }
  }

  @Nested
  class Raw {
    @RegisterExtension final EmulatedSink cdf = EmulatedSink.raw(DELETING);

    @Test
    void aSourcesRowKeepsItsKeyAndColumnsAndJqDeletes() {
      String message = "{'key':'r','lastUpdatedTime':1,'columns':{'a':1},'site':'x'}";

      assertThat(cdf.write(message)).isEmpty();
      assertThat(cdf.project.rows("db", "plant"))
          .containsOnlyKeys("r")
          .extractingByKey("r")
          .hasToString(json("{'a':1}"));
      assertThat(cdf.warnings()).singleElement().asString().contains("\"site\"", "cdf.jq");
      cdf.write(List.of(message), "cdf.jq={key, \"$delete\": true}");
      assertThat(cdf.project.rows("db", "plant")).isEmpty();
    }

    @Test
    void aDebeziumDeleteWithAnAddedFieldIsStillADelete() {
      cdf.set("cdf.raw.key=${item.id}").write("{'id':1}", "{'id':2}", "{'id':3}");

      cdf.write("{'op':'d','before':{'id':1},'after':null,'ts_ms':1,'site':'x'}");
      assertThat(cdf.project.rows("db", "plant")).containsOnlyKeys("2", "3");
    }

    @Test
    void aKeyWithoutAPlaceholderGivesAWarning() {
      cdf.set("cdf.raw.key=id").write("{'id':1}");

      assertThat(cdf.warnings()).singleElement().asString().contains("cdf.raw.key", "${item.id}");
    }
  }
}
