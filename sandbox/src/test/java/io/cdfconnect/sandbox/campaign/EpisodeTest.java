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
      List<Episode> round = Episode.round(random);

      assertThat(round).flatMap(Episode::cdf).containsExactlyInAnyOrder(CdfTrouble.values());
      for (Episode episode : round) {
        assertThat(episode.cdf().subList(0, episode.cdf().size() - 1))
            .doesNotContain(CdfTrouble.ISSUER_DOWN, CdfTrouble.OUTAGE);
      }
    }
  }
}
