package io.cdfconnect.emulator.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PointsTest {
  @Test
  void upsertsAndDeletesInAnyOrderEndLikeASortedMap() {
    Random random = new Random(1);
    Points stored = new Points(false, 0);
    NavigableMap<Long, Datapoint> model = new TreeMap<>();
    for (int round = 0; round < 500; round++) {
      if (random.nextInt(4) == 0) {
        long begin = random.nextInt(300);
        long end = begin + 1 + random.nextInt(40);
        stored.delete(begin, end);
        model.subMap(begin, end).clear();
      } else {
        Points batch = new Points(false, 0);
        Map<Long, Datapoint> firsts = new HashMap<>();
        for (int i = random.nextInt(20); i > 0; i--) {
          long time = random.nextInt(300);
          double value = random.nextDouble();
          batch.addNumber(time, value, 0);
          firsts.putIfAbsent(time, new Datapoint(time, value, 0));
        }
        stored.upsert(batch.ordered());
        model.putAll(firsts);
      }
      assertThat(IntStream.range(0, stored.size()).mapToObj(stored::get).toList())
          .isEqualTo(List.copyOf(model.values()));
    }
  }
}
