package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.quoted;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.mapping.time.Timestamps;
import io.cdfconnect.sink.spi.BadMessageException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.Test;

/** Good inputs, damaged at random: each must give a value or a clear error, and nothing else. */
class FuzzTest {
  private static final int INPUTS = 10_000;
  private static final String NOISE = "0123456789-+:.,/ TZeE${}[]'\"\\\n\0\uD800\uFEFF٣aé";

  private final Random random = new Random(20260304);

  @Test
  void templates() {
    Item item = item(record("k", quoted("{'a':{'b':[1,null,{'c':'x'}]},'a.b':[]}")));
    fuzz(
        List.of("${item.a.b[2].c}", "x${topic}-${item['a.b']}", "${header.h}$${", "${key}${index}"),
        text -> {
          Template template = Template.compile("cdf.key", text);
          template.uses(item, "a");
          template.id(item, 255);
        });
  }

  @Test
  void timestamps() {
    Item item = item(record(1));
    List<String> samples =
        List.of(
            "2026-03-04T12:00:00.123456+01:00[Europe/Oslo]",
            "2026-10-25 02:30",
            "20260304T120000Z",
            "0001-01-01",
            "1772625600.5",
            "-9223372036854775808",
            "1.7e18",
            "04/03/2026 12:00",
            "Wed, 04 Mar 2026 12:00:00 GMT");
    for (Timestamps timestamps :
        List.of(
            new Timestamps(config("cdf.timestamp.zone", "Europe/Oslo")),
            new Timestamps(config("cdf.timestamp.unit", "seconds")),
            new Timestamps(config("cdf.timestamp.pattern", "dd/MM/yyyy[ HH:mm]")))) {
      fuzz(samples, text -> timestamps.millis(node(text), item, ORIGIN));
      fuzz(samples, text -> timestamps.date(node(text), item, ORIGIN));
    }
  }

  @Test
  void timestampPatterns() {
    Item item = item(record(1));
    fuzz(
        List.of("dd/MM/yyyy HH:mm:ss.SSS XXX", "yyyyMMddHHmmss", "d MMM yy[ h:mm a] VV"),
        text ->
            new Timestamps(config("cdf.timestamp.pattern", text))
                .millis(node("1772625600"), item, ORIGIN));
  }

  @Test
  void messages() {
    MessageReader reader = new MessageReader(config("cdf.on.delete", "delete"), new TaskMetrics());
    List<String> samples =
        List.of(
            quoted("{'a':[1,-2.5e3,'x\\u00e9',null,true]}\n{'b':{}}"),
            quoted("{'op':'d','before':'{\\'id\\':1}','source':{}}"),
            quoted(
                "{'schema':{'type':'bytes','name':'org.apache.kafka.connect.data.Decimal',"
                    + "'parameters':{'scale':'2'}},'payload':'BOI='}"),
            quoted("'[1]'"));
    Consumer<Item> convert = item -> Convert.json(item.data(), ORIGIN);
    fuzz(samples, text -> reader.read(record(text), convert));
    fuzz(samples, text -> reader.read(record(text.getBytes(UTF_8)), convert));
  }

  @Test
  void isoTextIsReadAsJavaTimeWritesIt() {
    Timestamps timestamps = new Timestamps(config());
    Item item = item(record(1));
    for (int i = 0; i < INPUTS; i++) {
      Instant time =
          Instant.ofEpochSecond(
              random.nextLong(-3_000_000_000L, 5_000_000_000L), random.nextInt(1_000_000_000));
      ZoneOffset offset = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 57));
      String text = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atOffset(offset));

      assertThat(timestamps.instant(node(text), item, ORIGIN)).as(text).isEqualTo(time);
    }
  }

  private void fuzz(List<String> samples, Consumer<String> parser) {
    int accepted = 0;
    for (int i = 0; i < INPUTS; i++) {
      String input = damage(samples.get(random.nextInt(samples.size())));
      try {
        parser.accept(input);
        accepted++;
      } catch (BadMessageException | ConfigException clear) {
        assertThat(clear.getMessage()).as(input).hasSizeBetween(20, 600);
      } catch (RuntimeException unclear) {
        throw new AssertionError("No clear error for " + input, unclear);
      }
    }
    assertThat(accepted).as("inputs that gave a value").isBetween(1, INPUTS - 1);
  }

  private String damage(String sample) {
    StringBuilder text = new StringBuilder(sample);
    for (int edits = random.nextInt(4); edits > 0; edits--) {
      int from = random.nextInt(text.length() + 1);
      int to = Math.min(text.length(), from + random.nextInt(3));
      String noise = String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
      switch (random.nextInt(4)) {
        case 0 -> text.replace(from, to, noise);
        case 1 -> text.delete(from, to);
        case 2 -> text.insert(from, text.substring(from, to).repeat(1 + random.nextInt(6)));
        default -> text.setLength(from);
      }
    }
    return text.toString();
  }
}
