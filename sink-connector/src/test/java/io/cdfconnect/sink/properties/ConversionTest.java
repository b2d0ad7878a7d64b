package io.cdfconnect.sink.properties;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.EmulatedSink;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each table row is a property, the value in the message, and what is stored or said. */
class ConversionTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.instances("cdf.containers=plant:All");

  @BeforeEach
  void model() {
    for (String type :
        "text boolean int32 int64 float32 float64 timestamp date json direct timeseries file sequence"
            .split(" ", -1)) {
      sink.model.container("All", "node", type + " " + type, type + "s " + type + "[]");
    }
    sink.model.container("All", "node", "state enum(on,off)");
  }

  @Test
  void everyTypeTakesWhatConvertsWithoutLoss() {
    List<String[]> rows =
        rows(
            """
            text       | 7                                   | '7'
            text       | 'Ø 😀 \\n'                           | 'Ø 😀 \\n'
            boolean    | 'TRUE'                              | true
            int32      | '12'                                | 12
            int32      | true                                | 1
            int64      | 9007199254740993                    | 9007199254740993
            float32    | 0.123456789                         | 0.12345679
            float64    | '12.5'                              | 12.5
            timestamp  | '2026-03-04 13:00:00.1239+01:00'    | '2026-03-04T12:00:00.123+00:00'
            timestamp  | 1772625600                          | '2026-03-04T12:00:00+00:00'
            timestamp  | '0001-01-01T00:00:00Z'              | '0001-01-01T00:00:00+00:00'
            date       | '2026-03-04'                        | '2026-03-04'
            json       | {'a':[1,null,{'b':'😀'}]}            | {'a':[1,null,{'b':'😀'}]}
            json       | '{\\'n\\':12345678901234567890123}' | {'n':12345678901234567890123}
            state      | 'on'                                | 'on'
            direct     | 'a:b'                               | {'space':'plant','externalId':'a:b'}
            direct     | {'space':'plant','external_id':7}   | {'space':'plant','externalId':'7'}
            timeseries | 'pump-1.flow'                       | 'pump-1.flow'
            files      | ['a.pdf',2]                         | ['a.pdf','2']
            sequence   | 'curve'                             | 'curve'
            texts      | []                                  | []
            booleans   | [1,false]                           | [true,false]
            int32s     | '[1, 2]'                            | [1,2]
            int64s     | [-9223372036854775808]              | [-9223372036854775808]
            float32s   | [1.5,'2.5']                         | [1.5,2.5]
            float64s   | [1e300]                             | [1e300]
            timestamps | [1772625600123]                     | ['2026-03-04T12:00:00.123+00:00']
            dates      | ['1899-12-31']                      | ['1899-12-31']
            jsons      | [{'a':1},'{}']                      | [{'a':1},{}]
            directs    | ['a']                               | [{'space':'plant','externalId':'a'}]
            """);

    assertThat(write(rows)).isEmpty();

    Map<String, JsonNode> stored = sink.instancesOf("All");
    for (int i = 0; i < rows.size(); i++) {
      assertThat(stored.get("n" + i).get("properties"))
          .isEqualTo(tree("{'%s':%s}".formatted(rows.get(i)[0], rows.get(i)[2])));
    }
  }

  @Test
  void whatWouldNeedAGuessOrBreaksALimitIsABadMessageAndCostsNoRequest() {
    List<String[]> rows =
        rows(
            """
            text      | {'a':1}                      | expected text
            text      | 'a\\u0000b'                  | without NUL
            text      | '%s'                         | at most 128000 bytes of UTF-8, not 128002
            texts     | ['%2$s','%2$s']              | at most 128000 bytes in all
            boolean   | 2                            | true, false, 1 or 0
            int32     | 2147483648                   | fits 32 bits
            int64     | 1.5                          | a whole number
            float32   | 1e39                         | range of a 32-bit float
            float64   | 'NaN'                        | a finite number
            float64   | '1,5'                        | decimal sign
            timestamp | '03/04/2026'                 | cdf.timestamp.pattern
            date      | '2026-03-04T10:00:00Z'       | without a time of day
            json      | 5                            | a JSON object
            json      | 'not json'                   | expected JSON
            json      | {'a':'%2$s'}                 | at most 10240 bytes
            state     | 'ON'                         | one of on, off
            direct    | {'space':'plant'}            | {space, externalId}
            direct    | {'space':'a b','externalId':'x'} | a space id
            direct    | ''                           | 1 to 256 characters
            int32s    | 5                            | an array
            int32s    | [1,null]                     | "int32s[1]" is null
            directs   | [%3$s0]                      | at most 100 values
            """
                .formatted("é".repeat(64_001), "x".repeat(64_001), "0,".repeat(100)));

    List<String> reasons = write(rows);

    assertThat(reasons).hasSameSizeAs(rows);
    for (int i = 0; i < rows.size(); i++) {
      assertThat(reasons.get(i)).contains("Field \"" + rows.get(i)[0], rows.get(i)[2]);
    }
    assertThat(reasons.get(0)).contains("cdf.property.text");
    assertThat(sink.project.stats("/models/instances").calls()).isZero();
  }

  @Test
  void aSchemasLogicalTypesAreReadAndItsDefaultNeverStandsInForNull() {
    Schema schema =
        SchemaBuilder.struct()
            .field("float64", SchemaBuilder.float64().optional().defaultValue(0.0).build())
            .field("text", Decimal.schema(2))
            .field("date", SchemaBuilder.int32().name("io.debezium.time.Date").build())
            .field(
                "timestamp", SchemaBuilder.int64().name("io.debezium.time.MicroTimestamp").build())
            .build();
    Struct row =
        new Struct(schema)
            .put("text", new BigDecimal("12345678901234567890.10"))
            .put("date", 1)
            .put("timestamp", 1500L);
    sink.writeKeyed("n", "{'float64':4.2}");

    sink.task().sendKeyed("n", row);

    assertThat(sink.settle()).isEmpty();
    assertThat(sink.instancesOf("All").get("n").get("properties"))
        .isEqualTo(
            tree(
                "{'text':'12345678901234567890.10','date':'1970-01-02',"
                    + "'timestamp':'1970-01-01T00:00:00.001+00:00'}"));
  }

  private List<String> write(List<String[]> rows) {
    return sink.write(
        IntStream.range(0, rows.size())
            .mapToObj(
                i -> "{'externalId':'n%d','%s':%s}".formatted(i, rows.get(i)[0], rows.get(i)[1]))
            .toArray(String[]::new));
  }

  private static List<String[]> rows(String table) {
    return table.lines().map(line -> line.split(" +\\| ", -1)).toList();
  }
}
