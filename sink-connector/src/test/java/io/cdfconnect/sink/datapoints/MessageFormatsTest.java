package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.reasons;
import static io.cdfconnect.sink.datapoints.Readings.BAD;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MessageFormatsTest {
  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();
  private final EmulatedProject project = cdf.project;

  @Test
  void oneReadingIsStoredTheSameInEverySpelling() {
    List<String> times =
        List.of(
            "1772625600250",
            "1772625600.25",
            "1772625600250999",
            "1772625600250999999",
            "'1772625600250'",
            "'2026-03-04T12:00:00.25Z'",
            "'2026-03-04 12:00:00.250'",
            "'2026-03-04T13:00:00.250123+01:00'");
    List<String> layouts =
        List.of(
            "{'externalId':'%s','timestamp':%s,'value':12.5}",
            "{\r\n  'externalId': '%s',\r\n  'timestamp': %s,\r\n  'value': 1.25e1\r\n}\r\n",
            "{'EXTERNAL_ID':'%s','Timestamp':%s,'VALUE':'12.50'}",
            "[{'external-id':'%s','time_stamp':%s,'value':' 12.5 '}]");
    List<Function<String, Object>> encodings =
        List.of(
            text -> text,
            text -> text.getBytes(UTF_8),
            text -> ("\uFEFF" + text).getBytes(UTF_8),
            text -> text.getBytes(UTF_16),
            text -> ("\uFEFF" + text).getBytes(UTF_16LE));
    List<Object> messages = new ArrayList<>();
    for (String time : times) {
      for (String layout : layouts) {
        for (Function<String, Object> encoding : encodings) {
          messages.add(encoding.apply(json(layout.formatted("Ø" + messages.size(), time))));
        }
      }
    }

    assertThat(reasons(cdf.start().send(messages.toArray()))).isEmpty();
    for (int i = 0; i < messages.size(); i++) {
      assertThat(project.datapoints("Ø" + i)).as("message " + i).containsExactly(point(250, 12.5));
    }
  }

  @Test
  void anAmbiguousSpellingIsRefusedWithItsCause() {
    cdf.createSeries("existing", false);

    List<String> reasons =
        cdf.write(
            "{'externalId':'existing','timestamp':'03/04/2026','value':1}",
            reading("existing", 1, "'1,5'"),
            reading("new", 1, "'1,5'"));

    assertThat(reasons).hasSize(3);
    assertThat(reasons.get(0)).contains("03/04/2026", "day or the month", "cdf.timestamp.pattern");
    assertThat(reasons.get(1)).contains("\"1,5\"", "decimal sign");
    assertThat(reasons.get(2)).contains("\"1,5\"", "decimal sign", "cdf.value.type");
    assertThat(project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void theSourcesPointAndBatchFormatsNeedNoMapping() {
    String head = "{'op':'upsert','id':5,'instanceId':null,";

    assertThat(
            cdf.write(
                head
                    + "'externalId':'n','isString':false,'timestamp':@1,'value':null,"
                    + "'stringValue':'NaN','status':{'code':2147483648,'symbol':'Bad'},"
                    + "'exclusiveEnd':null}",
                head
                    + "'externalId':'s','isString':true,'timestamp':null,'datapoints':["
                    + "{'timestamp':@1,'value':null,'stringValue':'007','status':null},"
                    + "{'timestamp':@2,'stringValue':'NaN'},"
                    + "{'timestamp':@3,'status':{'code':2156658688,'symbol':'BadSensorFailure'}}]}"))
        .isEmpty();

    assertThat(project.datapoints("n")).containsExactly(point(1, Double.NaN, BAD));
    assertThat(project.datapoints("s"))
        .containsExactly(point(1, "007"), point(2, "NaN"), point(3, null, 0x808C_0000L));
  }

  @Test
  void aBatchsStatusHoldsForThePointsThatHaveNone() {
    cdf.write(
        "{'externalId':'a','status':'Bad','datapoints':["
            + "{'timestamp':@1,'value':1},{'timestamp':@2,'value':2,'status':0}]}");

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0, BAD), point(2, 2.0));
  }

  @Test
  void theHostedExtractorsFormatNeedsNoMappingAndABadPointSparesTheRest() {
    List<String> reasons =
        cdf.write(
            "{'timeseriesData':["
                + "{'externalId':'a','items':[{'timestamp':'soon','value':1},{'timestamp':@2,'value':2}]},"
                + "{'externalId':'b','items':[{'timestamp':@1,'value':'on'}]}]}");

    assertThat(reasons).singleElement().asString().contains("items[0]", "soon");
    assertThat(project.datapoints("a")).containsExactly(point(2, 2.0));
    assertThat(project.datapoints("b")).containsExactly(point(1, "on"));
  }

  @Test
  void aBareValueTakesItsSeriesFromTheKeyAndItsTimeFromKafka() {
    SinkRecord bare =
        new SinkRecord(
            "plant",
            0,
            null,
            "pump",
            null,
            "12.5".getBytes(UTF_8),
            0,
            T,
            TimestampType.CREATE_TIME);

    assertThat(reasons(cdf.start().put(List.of(bare))))
        .singleElement()
        .asString()
        .contains("timestamp", "missing", "${timestamp}");
    assertThat(reasons(cdf.start("cdf.timestamp=${timestamp}").put(List.of(bare)))).isEmpty();
    assertThat(project.datapoints("pump")).containsExactly(point(0, 12.5));
  }

  @Test
  void templatesReachIntoAnExplodedArrayAndAroundIt() {
    cdf.write(
        List.of("{'site':'oslo','at':@1,'r':[{'n':'a','v':true,'q':'UNCERTAIN'},{'n':'b','v':2}]}"),
        "cdf.items=${value.r}",
        "cdf.external.id=${value.site}.${item.n}",
        "cdf.timestamp=${value.at}",
        "cdf.value=${item.v}",
        "cdf.status=${item.q}");

    assertThat(project.datapoints("oslo.a")).containsExactly(point(1, 1.0, 0x4000_0000L));
    assertThat(project.datapoints("oslo.b")).containsExactly(point(1, 2.0));
  }

  @Test
  void aWideRowGivesAPointForEachFieldThatIsNeitherNullNorUsed() {
    List<String> reasons =
        cdf.write(
            List.of("{'Pump':'p','timestamp':@1,'gps':[1],'flow':3,'status':'running','rpm':null}"),
            "cdf.value.fields=*",
            "cdf.status=none",
            "cdf.external.id=${item.pump}.${field}");

    assertThat(reasons).singleElement().asString().contains("gps", "cdf.value.fields");
    assertThat(project.datapoints("p.flow")).containsExactly(point(1, 3.0));
    assertThat(project.datapoints("p.status")).containsExactly(point(1, "running"));
    assertThat(project.count("timeseries")).isEqualTo(2);
  }

  @Test
  void listedFieldsMayBeSparseButNotAllMissing() {
    List<String> reasons =
        cdf.write(
            List.of("{'timestamp':@1,'FLOW':3,'other':1}", "{'timestamp':@2,'other':1}"),
            "cdf.value.fields=flow,rpm",
            "cdf.external.id=p.${field}");

    assertThat(reasons).singleElement().asString().startsWith("1: ").contains("flow, rpm");
    assertThat(project.datapoints("p.flow")).containsExactly(point(1, 3.0));
    assertThat(project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void anExplicitNullIsABadPointAndNeverTheSchemasDefault() {
    Schema schema =
        SchemaBuilder.struct()
            .field("timestamp", Timestamp.SCHEMA)
            .field("pressure", SchemaBuilder.float64().optional().defaultValue(0.0).build())
            .build();
    Struct value = new Struct(schema).put("timestamp", Date.from(Instant.EPOCH));

    cdf.start("cdf.value=${item.pressure}")
        .put(List.of(new SinkRecord("plant", 0, null, "p", schema, value, 0)))
        .drain();

    assertThat(project.datapoints("p")).containsExactly(new Datapoint(0, null, BAD));
  }

  @Test
  void valuesThatNeedABadStatusGetOneOnlyWhenNoStatusIsGiven() {
    String head = "{'externalId':'a','timestamp':";

    List<String> reasons =
        cdf.write(
            head + "@0,'value':NaN}",
            head + "@1,'value':'-Infinity'}",
            head + "@2,'value':1e200,'status':-2147483648}",
            head + "@3,'value':null,'status':'Good'}",
            head + "@4,'value':'NaN','status':'Uncertain'}",
            head + "@5,'value':1e200}",
            head + "@6}");

    assertThat(reasons).hasSize(4).allMatch(reason -> reason.contains("Bad"));
    assertThat(project.datapoints("a"))
        .containsExactly(
            point(0, Double.NaN, BAD),
            point(1, Double.NEGATIVE_INFINITY, BAD),
            point(2, 1e200, BAD));
  }

  @Test
  void whatPassesCdfsLimitsIsRefusedAndWhatMeetsThemIsStored() {
    List<String> reasons =
        cdf.write(
            List.of(
                "{'externalId':'s','timestamp':-2208988800000,'value':'" + "温".repeat(341) + "'}",
                "{'externalId':'s','timestamp':4102444799999,'value':''}",
                "{'externalId':'s','timestamp':-2208988800001,'value':'x'}",
                "{'externalId':'s','timestamp':4102444800000,'value':'x'}",
                reading("s", 0, "'x" + "温".repeat(341) + "'"),
                reading("x".repeat(256), 0, "1")),
            "cdf.timestamp.unit=millis");

    assertThat(project.datapoints("s")).hasSize(2);
    assertThat(reasons).hasSize(4);
    assertThat(reasons.subList(0, 2)).allMatch(reason -> reason.contains("1900 to 2099"));
    assertThat(reasons.get(2)).contains("1023 bytes");
    assertThat(reasons.get(3)).contains("255 characters");
  }

  @Test
  void awkwardIdsArriveUnchangedFromAFieldAndFromTheKey() {
    List<String> ids =
        List.of("a/b?c#d%2F", "\"quoted\"", "it's", "two\nlines", "${topic}", " pad ", "{x}", "😀");
    SinkHarness sink = cdf.start();
    for (String id : ids) {
      sink.send(Map.of("externalId", id, "timestamp", T, "value", 1));
      sink.sendKeyed(id.getBytes(UTF_8), Map.of("timestamp", T + 1, "value", 2));
    }

    assertThat(reasons(sink)).isEmpty();
    assertThat(ids)
        .allSatisfy(
            id -> assertThat(project.datapoints(id)).containsExactly(point(0, 1.0), point(1, 2.0)));
  }

  @Test
  void pointsThatShareAMillisecondOnlyOnceFlooredAreCounted() {
    TaskMetrics metrics = new TaskMetrics();
    Collisions collisions = new Collisions(metrics);

    for (int micros : new int[] {100, 100, 900, 1000, 1001}) {
      collisions.note(new SeriesId.External("a"), Instant.EPOCH.plusNanos(1000L * micros));
      collisions.note(new SeriesId.External("b" + micros), Instant.EPOCH.plusNanos(1000L * micros));
      collisions.reset();
    }

    assertThat(metrics.get(Counter.TIMESTAMP_COLLISIONS)).isEqualTo(2);
  }
}
