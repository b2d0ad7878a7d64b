package io.cdfconnect.sink.datapoints.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpellingTest {
  private static final Origin ORIGIN = new Origin("value", null);

  @Test
  void aNumberKeepsItsDigitsWhetherOrNotItsNodeIsKept() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      long digits = random.nextLong() >> random.nextInt(64);
      assertKeepsItsText(DecimalNode.valueOf(BigDecimal.valueOf(digits, random.nextInt(-2, 20))));
      assertKeepsItsText(LongNode.valueOf(digits));
      assertKeepsItsText(DoubleNode.valueOf(Double.longBitsToDouble(digits)));
    }
  }

  @Test
  void anOrdinaryNumberTakesNoHeapOfItsOwn() {
    JsonNode number = DecimalNode.valueOf(new BigDecimal("118.50"));

    assertThat(Spelling.of(number, true, null, ORIGIN).heapBytes()).isZero();
  }

  private static void assertKeepsItsText(JsonNode given) {
    Spelling spelling = Spelling.of(given, true, null, ORIGIN);
    String text = Convert.text(spelling.value(given.doubleValue()), ORIGIN);

    assertThat(text).isEqualTo(Convert.text(given, ORIGIN));
    assertThat(text.length()).isLessThanOrEqualTo(spelling.textBytes());
  }
}
