package io.cdfconnect.sandbox.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EpisodeTest {
  @Test
  void everyRoundHasEveryTroubleAndNoneBeginsOnceCallsAreCutOff() {
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      List<Episode> round = Episode.round(random, i % 2 == 0);

      assertThat(round).flatMap(Episode::cdf).containsExactlyInAnyOrder(CdfTrouble.values());
      assertThat(round).map(Episode::kafka).contains(KafkaTrouble.values());
      assertThat(round)
          .contains(new Episode(List.of(CdfTrouble.SLOW_WRITES), KafkaTrouble.REBALANCE));
      for (Episode episode : round) {
        assertThat(episode.cdf().subList(0, episode.cdf().size() - 1))
            .doesNotContain(CdfTrouble.ISSUER_DOWN, CdfTrouble.OUTAGE);
      }
    }
  }
}
