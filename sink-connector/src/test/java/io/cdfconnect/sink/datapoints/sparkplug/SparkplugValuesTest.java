package io.cdfconnect.sink.datapoints.sparkplug;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.datapoints.Readings.BAD;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.DOUBLE;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.alias;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.members;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.metric;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.named;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.payload;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.property;
import static io.cdfconnect.sink.datapoints.sparkplug.EdgeMessages.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sink.EmulatedSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.PropertyDataType;
import org.eclipse.tahu.message.model.PropertySet;
import org.eclipse.tahu.message.model.PropertyValue;
import org.eclipse.tahu.message.model.SparkplugBPayload;
import org.eclipse.tahu.message.model.Template;
import org.eclipse.tahu.util.CompressionAlgorithm;
import org.eclipse.tahu.util.PayloadUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the metrics of a Sparkplug message become. */
@SuppressWarnings("JavaUtilDate") // Tahu's times are java.util.Date.
class SparkplugValuesTest {
  private static final long UNCERTAIN = 0x4000_0000L;

  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.datapoints("cdf.input.format=sparkplug");

  private final EdgeMessages edge = new EdgeMessages();

  @Test
  void everyScalarTypeIsReadAsTahusJavaClientEncodesIt() throws Exception {
    List<Metric> metrics =
        List.of(
            tahu(MetricDataType.Int8, (byte) -5),
            tahu(MetricDataType.Int16, Short.MIN_VALUE),
            tahu(MetricDataType.Int32, -70_000),
            tahu(MetricDataType.Int64, -5_000_000_000L),
            tahu(MetricDataType.UInt8, (short) 255),
            tahu(MetricDataType.UInt16, 65_535),
            tahu(MetricDataType.UInt32, 4_294_967_295L),
            tahu(MetricDataType.UInt64, BigInteger.ONE.shiftLeft(63)),
            tahu(MetricDataType.Float, 0.1f),
            tahu(MetricDataType.Double, -2.5),
            tahu(MetricDataType.Boolean, true),
            tahu(MetricDataType.String, "007"),
            tahu(MetricDataType.DateTime, new Date(T)),
            tahu(MetricDataType.Text, "på"),
            tahu(MetricDataType.UUID, "a-b"));
    List<Object> expected =
        List.of(
            -5.0,
            -32_768.0,
            -70_000.0,
            -5e9,
            255.0,
            65_535.0,
            4_294_967_295.0,
            0x1p63,
            0.1,
            -2.5,
            1.0,
            "007",
            (double) T,
            "på",
            "a-b");
    edge.add("NBIRTH/n", encode(metrics, false));
    for (Metric metric : metrics) {
      metric.setName(null);
      metric.setTimestamp(new Date(T + 1));
    }
    edge.add("NDATA/n", encode(metrics, true));

    assertThat(sink.write(edge.all())).isEmpty();

    for (int i = 0; i < metrics.size(); i++) {
      assertThat(points("n/" + metrics.get(i).getDataType()))
          .containsExactly(point(0, expected.get(i)), point(1, expected.get(i)));
    }
  }

  @Test
  void integersAreReadAsTahusPythonClientEncodesThem() {
    edge.send(
        "NBIRTH/n",
        metric("i8", 1).setInt32(251),
        metric("i16", 2).setInt32(65_531),
        metric("u32", 7).setInt32(-1));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(points("n/i8")).containsExactly(point(0, -5.0));
    assertThat(points("n/i16")).containsExactly(point(0, -5.0));
    assertThat(points("n/u32")).containsExactly(point(0, 4_294_967_295.0));
  }

  @Test
  void sixtyFourBitIntegersKeepTheirDigitsInAStringSeries() {
    sink.set("cdf.value.type=string", "cdf.jq=.");
    edge.send("NBIRTH/n", metric("u", 8).setInt64(-1), metric("i", 4).setInt64(Long.MIN_VALUE + 1));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(points("n/u")).containsExactly(point(0, "18446744073709551615"));
    assertThat(points("n/i")).containsExactly(point(0, "-9223372036854775807"));
  }

  @Test
  void aValueThatItsTypeCannotHoldIsBadAndTheOthersAreStored() {
    edge.send("NBIRTH/n", metric("a", 1).setInt32(300), metric("good", DOUBLE).setFloat64(1));
    edge.send("NDATA/n", named("good").setText(utf8("1")));
    edge.send("NDATA/n", metric("s", 12).setText(ByteString.copyFrom(new byte[] {-1})));

    assertThat(sink.write(edge.all()))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("g/n/a", "Int8, cannot hold"),
            reason -> assertThat(reason).contains("g/n/good", "Double, cannot hold"),
            reason -> assertThat(reason).contains("not valid UTF-8"));
    assertThat(points("n/good")).containsExactly(point(0, 1.0));
  }

  @Test
  void onlyAGoodQualityIsStoredAsGood() {
    long[][] statusOfCode = {
      {192, 0},
      {200, 0},
      {0, BAD},
      {1, BAD},
      {24, BAD},
      {64, UNCERTAIN},
      {128, BAD},
      {500, 0x4090_0000L},
      {257, UNCERTAIN},
      {0x4000_0101, UNCERTAIN},
      {516, BAD},
      {0x8000_0204, BAD},
      {0xC000_0300, BAD},
      {-1, BAD},
      {70_000, BAD}
    };
    List<Datapoint> expected = new ArrayList<>();
    for (long[] pair : statusOfCode) {
      expected.add(point(edge.log.size(), 7.0, pair[1]));
      edge.send(
          "NDATA/n",
          metric("m", DOUBLE)
              .setFloat64(7)
              .setProperties(
                  property("Quality", Wire.Property.newBuilder().setInt32((int) pair[0]))));
    }

    assertThat(sink.write(edge.all())).isEmpty();
    assertThat(points("n/m")).isEqualTo(expected);
  }

  @Test
  void nullsAreBadHistoryKeepsItsTimeAndTransientValuesAreSkipped() throws Exception {
    sink.set("cdf.timestamp.unit=seconds");
    Metric old = tahu(MetricDataType.Double, 3.0);
    old.setHistorical(true);
    old.setTimestamp(new Date(T - 1000));
    edge.add("NBIRTH/n", encode(List.of(tahu(MetricDataType.Double, null), old), false));
    edge.send("NDATA/n", alias(DOUBLE).setFloat64(4).setIsTransient(true));
    edge.send("NDATA/n", alias(DOUBLE).setFloat64(Double.NaN));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(points("n/Double"))
        .containsExactly(point(-1000, 3.0), point(0, null, BAD), point(2, Double.NaN, BAD));
    assertThat(sink.metric("skips")).isEqualTo(1);
  }

  @Test
  void templateInstancesAreFlattenedAndDefinitionsAreSkipped() throws Exception {
    List<Metric> members = List.of(tahu(MetricDataType.Double, 1.5));
    Metric definition = tahu(MetricDataType.Template, template(null, members));
    definition.setName("_types_/Pump");
    definition.setAlias(99);
    Metric instance = tahu(MetricDataType.Template, template("Pump", members));
    instance.setName("p1");
    edge.add("NBIRTH/n", encode(List.of(definition, instance), false));
    edge.send("NDATA/n", alias(19).setTemplate(members(named("Double").setFloat64(2.5))));
    edge.send("NDATA/n", named("p1").setTemplate(members(alias(DOUBLE).setFloat64(3.5))));
    edge.send(
        "NDATA/n",
        alias(19)
            .setProperties(property("Quality", Wire.Property.newBuilder().setInt32(0)))
            .setTemplate(members(named("Double").setFloat64(4.5))));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(points("n/p1/Double"))
        .containsExactly(point(0, 1.5), point(1, 2.5), point(2, 3.5), point(3, 4.5, BAD));
    assertThat(sink.project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void compressedPayloadsAndGzipAreUnpacked() throws Exception {
    SparkplugBPayloadEncoder encoder = new SparkplugBPayloadEncoder();
    SparkplugBPayload plain = tahuPayload(List.of(tahu(MetricDataType.Double, 1.5)));
    edge.add("NBIRTH/a", encoder.getBytes(PayloadUtil.compress(plain, false), false));
    edge.add(
        "NBIRTH/b",
        encoder.getBytes(PayloadUtil.compress(plain, CompressionAlgorithm.GZIP, false), false));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(encoder.getBytes(plain, false));
    }
    edge.add("NBIRTH/c", packed.toByteArray());

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(List.of("a", "b", "c"))
        .allSatisfy(node -> assertThat(points(node + "/Double")).containsExactly(point(0, 1.5)));
  }

  @Test
  void jqAndTemplatesSeeTheItemsFieldsAndASeriesGetsTheBirthsUnit() throws Exception {
    sink.set(
        "cdf.jq=select(.metric != \"other\") | .value *= 2",
        "cdf.external.id=${item.group}.${item.node}.${item.device}.${item.metric}");
    Metric flow = tahu(MetricDataType.Double, 1.0);
    flow.setProperties(
        new PropertySet.PropertySetBuilder()
            .addProperty("engUnit", new PropertyValue<>(PropertyDataType.String, "m3/h"))
            .createPropertySet());
    edge.add("DBIRTH/n/d", encode(List.of(flow), false));
    edge.send("DDATA/n/d", alias(DOUBLE).setFloat64(2), metric("other", DOUBLE).setFloat64(1));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(sink.project.datapoints("g.n.d.Double"))
        .containsExactly(point(0, 2.0), point(1, 4.0));
    assertThat(sink.project.get("/timeseries").path("items"))
        .singleElement()
        .satisfies(series -> assertThat(series.path("unit").asText()).isEqualTo("m3/h"));
  }

  @Test
  void whatIsNoMeasurementIsACountedSkipWithOneWarningForEachType() {
    edge.addKeyed("spBv1.0/STATE/scada", utf8("{\"online\":true}").toByteArray());
    edge.addKeyed("STATE/scada", utf8("ONLINE").toByteArray());
    edge.send("NCMD/n", metric("setpoint", DOUBLE).setFloat64(1));
    edge.send("DCMD/n/d", metric("setpoint", DOUBLE).setFloat64(1));
    edge.send(
        "NBIRTH/n",
        metric("bdSeq", 4).setInt64(0),
        metric("Node Control/Rebirth", 11).setFlag(false),
        metric("file", 17).setAlias(1).setBinary(utf8("x")),
        metric("spectrum", 31).setBinary(utf8("12345678")));
    edge.send("NDATA/n", alias(1).setBinary(utf8("y")));
    edge.send("NDEATH/n", metric("bdSeq", 4).setInt64(0));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(sink.project.count("timeseries")).isZero();
    assertThat(sink.metric("skips")).isEqualTo(10);
    assertThat(sink.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("g/n/file", "Bytes"),
            warning -> assertThat(warning).contains("g/n/spectrum", "DoubleArray"));
  }

  @Test
  void aDeathMarksTheMetricsOfItsOwnSessionAlone() {
    sink.set("cdf.sparkplug.on.death=mark");
    edge.send("NBIRTH/n", metric("bdSeq", 4).setInt64(7), metric("m", DOUBLE).setFloat64(1));
    edge.send("DBIRTH/n/d", metric("s", 12).setText(utf8("on")));
    edge.add("DDEATH/n/d", payload().setTimestamp(T + 50));
    edge.add("NDEATH/n", payload(metric("bdSeq", 4).setInt64(6)));
    edge.add("NDEATH/n", payload(metric("bdSeq", 4).setInt64(7)));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(points("n/m")).containsExactly(point(0, 1.0), point(4, null, BAD));
    assertThat(points("n/d/s"))
        .containsExactly(point(1, "on"), point(4, null, BAD), point(50, null, BAD));
  }

  @Test
  void aGapInSeqIsCountedAndLoggedButAWrapOrARebirthIsNone() {
    edge.add("NBIRTH/n", payload().setSeq(254));
    edge.add("DBIRTH/n/d", payload().setSeq(255));
    edge.add("DDEATH/n/d", payload().setSeq(0));
    edge.add("NDATA/n", payload().setSeq(3));
    edge.add("NDATA/n", payload().setSeq(5));
    edge.add("NBIRTH/n", payload().setSeq(0));

    assertThat(sink.write(edge.all())).isEmpty();

    assertThat(sink.metric("sequence-gaps")).isEqualTo(2);
    assertThat(sink.warnings()).singleElement().asString().contains("seq 3 where 1 was due");
  }

  @Test
  void theTopicMayBeInAHeaderAndAMessageWithoutOneNamesTheKey() {
    sink.set("cdf.sparkplug.topic=${header.mqtt}");
    edge.addKeyed("n", payload(metric("m", DOUBLE).setFloat64(1)))
        .headers()
        .addString("mqtt", "spBv1.0/g/NBIRTH/n");
    edge.addKeyed("n", payload());
    edge.addKeyed("n", "text").headers().addString("mqtt", "spBv1.0/g/NDATA/n");

    assertThat(sink.write(edge.all()))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("cdf.sparkplug.topic"),
            reason -> assertThat(reason).contains("ByteArrayConverter"));
    assertThat(points("n/m")).containsExactly(point(0, 1.0));
  }

  @Test
  void validationAsksForRawAccessAndRefusesKeysThatCannotWork() {
    assertThat(sink.validate()).isEmpty();
    assertThat(sink.project.get("/raw/dbs").path("items")).isEmpty();
    assertThat(sink.validate("cdf.sparkplug.topic=key")).containsOnlyKeys("cdf.sparkplug.topic");
    assertThat(sink.validate("cdf.input.format=json", "cdf.sparkplug.on.death=mark"))
        .containsOnlyKeys("cdf.sparkplug.on.death");

    sink.project.login().deny("rawAcl:WRITE");

    assertThat(sink.validate().get("cdf.project")).contains("rawAcl:WRITE");
    assertThat(sink.validate("cdf.input.format=json")).isEmpty();
  }

  private List<Datapoint> points(String belowGroup) {
    return sink.project.datapoints("g/" + belowGroup);
  }

  /** A metric that is named after its type, with the type's number for an alias. */
  private static Metric tahu(MetricDataType type, Object value) throws Exception {
    return new Metric.MetricBuilder(type.toString(), type, value)
        .alias((long) type.toIntValue())
        .timestamp(new Date(T))
        .createMetric();
  }

  private static Template template(String reference, List<Metric> members) {
    return new Template.TemplateBuilder()
        .definition(reference == null)
        .templateRef(reference)
        .addMetrics(members)
        .createTemplate();
  }

  private static SparkplugBPayload tahuPayload(List<Metric> metrics) {
    return new SparkplugBPayload.SparkplugBPayloadBuilder()
        .setTimestamp(new Date(T))
        .addMetrics(metrics)
        .createPayload();
  }

  private static byte[] encode(List<Metric> metrics, boolean withoutTypes) throws IOException {
    return new SparkplugBPayloadEncoder().getBytes(tahuPayload(metrics), withoutTypes);
  }
}
