package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.Messages.quoted;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the bytes, reading with the scanner gives what Jackson alone gives. */
class RowScannerTest {
  private static final String ROW = "{'timestamp':17726256000%02d,'value':%s}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        ROW,
        "{'timestamp': 17726256000%02d, 'value': %s}",
        "\r\n\t{\r\n\t\t'timestamp' : 17726256000%02d ,\r\n\t\t'value' : %s\r\n\t} ",
        "{'t':1%d,'note':'blå [1] \\'2\\'','v':%s,'status':{'code':0,'list':[3]},'none':null}"
      })
  void likeRowsAreScannedInAnyLayout(String row) {
    byte[] message = message(row, "7");

    assertThat(rowsOf(message)).isInstanceOf(NumberRows.class).hasSize(60);
    assertReadAlike(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-1",
        "0.0",
        "-0.5",
        "1.50",
        "0.30000000000000004",
        "0.0012345678901234567",
        "999999999999999999",
        "-99999999999999999.9"
      })
  void usualNumbersAreScannedWithEveryDigit(String number) {
    byte[] message = message(ROW, number);

    assertThat(rowsOf(message)).isInstanceOf(NumberRows.class);
    assertThat(Fields.exact(rowsOf(message).get(30), "value")).hasToString(number);
    assertReadAlike(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-0",
        "-0.0",
        "1e3",
        "1.5E-3",
        "9223372036854775807",
        "18446744073709551617",
        "0.00000000000000000000001",
        "NaN",
        "-Infinity",
        "null",
        "'1'",
        "1,'more':2",
        "1,'value':2",
        "01",
        "-01.5",
        "1.",
        ".5",
        "+1",
        "-",
        "1.2.3",
        "",
        "1},",
        "1}]"
      })
  void anythingElseIsLeftToTheParser(String number) {
    assertReadAlike(message(ROW, number));
  }

  @Test
  void soAreOtherDocuments() {
    String rows = new String(message(ROW, "7"), UTF_8);
    String wide = IntStream.range(0, 16).mapToObj(i -> "'f" + i + "':" + i).collect(joining(","));

    assertReadAlike((rows + "\n" + rows).getBytes(UTF_8));
    assertReadAlike(("{\"a\":1}\n" + rows).getBytes(UTF_8));
    assertReadAlike(("{\"first\":[1],\"second\":" + rows + "}").getBytes(UTF_8));
    assertReadAlike(("{\"a\":".repeat(98) + rows + "}".repeat(98)).getBytes(UTF_8));
    assertReadAlike(("\uFEFF" + rows).getBytes(UTF_8));
    assertReadAlike(rows.getBytes(UTF_16LE));
    assertReadAlike(message("{'timestamp':%d,'timestamp':%s}", "7"));
    assertReadAlike(message("{" + wide + ",'t':%d,'v':%s}", "7"));
    assertReadAlike(message("{'deep':" + "[".repeat(99) + "]".repeat(99) + ",'t':%d,'v':%s}", "7"));
  }

  @Test
  void andDamagedOnes() {
    Random random = new Random(6);
    byte[] noise = "0123456789-+.eE,: \n{}[]\"\\\0é".getBytes(UTF_8);
    for (int i = 0; i < 20_000; i++) {
      byte[] message = message(ROW, "-20.25");
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        // Half of the edits fall on the head, the first row or the end.
        int at = random.nextInt(random.nextBoolean() ? message.length : 120);
        message[Math.floorMod(at - 30, message.length)] = noise[random.nextInt(noise.length)];
      }
      assertReadAlike(message);
    }
  }

  @Test
  void andTruncatedOnes() {
    String whole = new String(message(ROW, "7"), UTF_8);
    for (int length = RowScanner.MIN_BYTES; length < whole.length(); length++) {
      assertReadAlike(whole.substring(0, length).getBytes(UTF_8));
    }
  }

  /** Sixty rows between other fields, with this number in the middle row. */
  private static byte[] message(String row, String number) {
    return quoted(
            IntStream.range(0, 60)
                .mapToObj(i -> row.formatted(i, i == 30 ? number : i + ".5"))
                .collect(joining(",", "{'externalId':'a[{','rows':[", "],'after':[{'x':1}]}")))
        .getBytes(UTF_8);
  }

  private static List<?> rowsOf(byte[] message) {
    return (List<?>) Fields.exact(JsonReader.read(message).get(0), "rows");
  }

  private static void assertReadAlike(byte[] message) {
    assertThat(outcome(() -> JsonReader.read(message)))
        .as(() -> new String(message, UTF_8))
        .isEqualTo(outcome(() -> JsonReader.parse(message, null)));
  }

  private static String outcome(Supplier<Object> reading) {
    try {
      return describe(reading.get());
    } catch (BadMessageException e) {
      return e.getMessage();
    }
  }

  private static String describe(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(RowScannerTest::describe).collect(joining(",", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(field -> field.getKey() + "=" + describe(field.getValue()))
          .collect(joining(",", "{", "}"));
    }
    return value == null ? "null" : value.getClass().getSimpleName() + " " + value;
  }
}
