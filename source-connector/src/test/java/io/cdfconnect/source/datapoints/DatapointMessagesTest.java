package io.cdfconnect.source.datapoints;

import static io.cdfconnect.source.datapoints.Historian.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Fault;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatapointMessagesTest {
  @RegisterExtension final Historian plant = new Historian();

  @Test
  void aPointCarriesItsSeriesInKeyAndValueAndItsOriginInHeaders() {
    plant.series("s0").subscribe(1).write("s0", 1_500_000_000_000L, 12.5);

    SourceRecord record = plant.source.start().awaitRecords(1).get(0);

    assertThat(record.topic()).isEqualTo("out");
    assertThat(record.key()).isEqualTo("s0");
    assertThat(record.timestamp()).isNull();
    assertThat(asJson(record, false))
        .isEqualTo(
            json(
                "{'op':'upsert','id':%d,'externalId':'s0','instanceId':null,'isString':false,"
                    + "'timestamp':1500000000000,'value':12.5,'stringValue':null,'status':null,"
                    + "'exclusiveEnd':null}",
                ((Struct) record.value()).getInt64("id")));
    assertThat(record.headers())
        .extracting(header -> header.key() + "=" + header.value())
        .containsExactly(
            "cdf.format=datapoints/1", "cdf.project=" + plant.cdf.name(), "cdf.resource=sub");
  }

  @ParameterizedTest(name = "from history: {0}")
  @ValueSource(booleans = {false, true})
  void awkwardValuesAndStatusesArriveUnchanged(boolean history) {
    plant.series("s0").post("/timeseries", json("{'externalId':'s1','isString':true}"));
    if (history) {
      plant.source.set("cdf.backfill.from", "earliest");
    } else {
      plant.subscribe(1);
    }
    plant.writePoints(
        "s0",
        json(
            "{'timestamp':-2208988800000,'value':-1e100},{'timestamp':0,'value':0},"
                + "{'timestamp':1,'value':0.1,'status':{'symbol':'Uncertain'}},"
                + "{'timestamp':2,'status':{'symbol':'Bad'}},"
                + "{'timestamp':3,'value':'NaN','status':{'symbol':'Bad'}},"
                + "{'timestamp':4,'value':'-Infinity','status':{'symbol':'Bad'}},"
                + "{'timestamp':4102444799999,'value':4.9e-324}"));
    plant.writePoints(
        "s1",
        json(
            "{'timestamp':0,'value':''},{'timestamp':1,'value':'12'},{'timestamp':2,'value':'å😀'},"
                + "{'timestamp':3,'status':{'symbol':'Bad'}}"));
    if (history) {
      plant.subscribe(1);
    }

    List<SourceRecord> records = plant.source.start().awaitRecords(11);

    String bad = "Struct{code=2147483648,symbol=Bad}";
    assertThat(records)
        .extracting(record -> reading((Struct) record.value()))
        .containsExactlyInAnyOrder(
            "false -2208988800000 -1.0E100 null null",
            "false 0 0.0 null null",
            "false 1 0.1 null Struct{code=1073741824,symbol=Uncertain}",
            "false 2 null null " + bad,
            "false 3 null NaN " + bad,
            "false 4 null -Infinity " + bad,
            "false 4102444799999 4.9E-324 null null",
            "true 0 null  null",
            "true 1 null 12 null",
            "true 2 null å😀 null",
            "true 3 null null " + bad);
  }

  @ParameterizedTest
  @ValueSource(strings = {"point", "batch"})
  void deletesKeepTheirPlaceAmongTheWrites(String format) {
    plant.series("s0").subscribe(1).write("s0", 5, 1).delete("s0", 0, 10).write("s0", 5, 2);
    plant.post("/timeseries/data/delete", json("{'externalId':'s0','inclusiveBegin':5}"));

    plant.source.set("cdf.message.format", format).start();

    assertThat(plant.awaitChange("s0@5..6 deleted"))
        .containsExactly("s0@5=1.0", "s0@0..10 deleted", "s0@5=2.0", "s0@5..6 deleted");
  }

  @Test
  void aBatchGathersOneSeriesFromManyWritesUpTo5000Points() {
    plant.cdf.behaviour().shortPages(false);
    plant.series("s0", "s1").subscribe(1);
    plant.write("s0", 0, 3000, 1).write("s1", 0, 1).write("s0", 3000, 6000, 1).write("s1", 1, 1);

    List<SourceRecord> records =
        plant.source.set("cdf.message.format", "batch").start().awaitRecords(3);

    assertThat(records)
        .extracting(r -> r.key() + " " + ((Struct) r.value()).getArray("datapoints").size())
        .containsExactly("s0 5000", "s0 1000", "s1 2");
  }

  @Test
  void aBatchOfLongEscapedStringsStaysUnder512KiB() {
    plant.post("/timeseries", json("{'externalId':'s0','isString':true}")).subscribe(1);
    String text = "\\u0001\\\"é😀".repeat(120);
    plant.writePoints(
        "s0",
        IntStream.range(0, 600)
            .mapToObj(time -> json("{'timestamp':%d,'value':'%s'}", time, text))
            .collect(joining(",")));

    plant.source.set("cdf.message.format", "batch").start();
    List<SourceRecord> records = plant.source.awaitRecords(all -> plant.changes().size() == 600);

    assertThat(records)
        .hasSizeGreaterThan(1)
        .allSatisfy(r -> assertThat(asJson(r, true).getBytes(UTF_8).length).isLessThan(512 * 1024));
  }

  @Test
  void theKeyIsTheInstanceIdElseTheExternalIdElseTheId() {
    replyOnce(
        "{'timeSeries':{'id':1,'externalId':'x','instanceId':{'space':'a','externalId':'b'},'isString':false,'type':'numeric'},'upserts':[{'timestamp':1,'value':1}]},"
            + "{'upserts':[{'value':1,'later':{'a':[1]},'timestamp':1}],'timeSeries':{'id':9007199254740991,'isString':false}}");

    List<SourceRecord> records = plant.source.start().awaitRecords(2);

    assertThat(records).extracting(SourceRecord::key).containsExactly("a:b", "9007199254740991");
    assertThat(asJson(records.get(0), false))
        .contains(json("'instanceId':{'space':'a','externalId':'b'}"));
  }

  @Test
  void ofAnUpdateWithBothTheDeletesGoFirstSoThatNoPointIsLost() {
    replyOnce(
        "{'timeSeries':{'id':1,'isString':false},'upserts':[{'timestamp':1,'value':1}],'deletes':[{'inclusiveBegin':0,'exclusiveEnd':5}]}");

    plant.source.start().awaitRecords(2);

    assertThat(plant.changes()).containsExactly("1@0..5 deleted", "1@1=1.0");
  }

  @Test
  void batchesKeepTheOrderOfTwoSeriesThatHadOneExternalIdInTurn() {
    replyOnce(
        "{'timeSeries':{'id':1,'externalId':'x'},'upserts':[{'timestamp':1,'value':1}]},"
            + "{'timeSeries':{'id':2,'externalId':'x'},'deletes':[{'inclusiveBegin':1}]}");

    plant.source.set("cdf.message.format", "batch").start().awaitRecords(2);

    assertThat(plant.changes()).containsExactly("x@1=1.0", "x@1..2 deleted");
  }

  @Test
  void aSeriesOfAnUnknownTypeFailsTheTaskUnlessItIsToBeSkipped() {
    String updates =
        "{'timeSeries':{'id':1,'externalId':'valve','isString':false,'type':'state'},'upserts':[{'timestamp':1,'state':2}]},"
            + "{'timeSeries':{'id':2,'isString':false,'type':'numeric'},'upserts':[{'timestamp':1,'value':1}]}";
    replyOnce(updates);
    assertThat(plant.source.start().awaitFailure())
        .hasMessageContainingAll("\"valve\"", "\"state\"", "cdf.on.unknown.series.type=skip");
    assertThat(plant.changes()).isEmpty();

    plant.source.stop();
    reply(updates);
    plant.source.set("cdf.on.unknown.series.type", "skip").start().awaitRecords(1);

    assertThat(plant.changes()).containsExactly("2@1=1.0");
  }

  private void replyOnce(String updates) {
    plant.subscribe(1);
    reply(updates);
  }

  private void reply(String updates) {
    String body =
        json(
            "{'updates':[%s],'partitions':[{'index':0,'nextCursor':'c'}],'hasNext':false}",
            updates.replace('\'', '"'));
    plant.cdf.faults().clear();
    plant.cdf.faults().add(Fault.status(200).body(body).on(Historian.READS).times(1));
    plant.cdf.faults().add(Fault.hang().on(Historian.READS));
  }

  private static String reading(Struct point) {
    return "%s %d %s %s %s"
        .formatted(
            point.get("isString"),
            Historian.time(point, "timestamp"),
            point.get("value"),
            point.get("stringValue"),
            point.get("status"));
  }

  private static String asJson(SourceRecord record, boolean withSchema) {
    try (JsonConverter converter = new JsonConverter()) {
      converter.configure(Map.of("schemas.enable", withSchema), false);
      return new String(converter.fromConnectData("", record.valueSchema(), record.value()), UTF_8);
    }
  }
}
