package io.cdfconnect.sandbox.campaign;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Trouble in CDF, and in the middle of it, trouble in Kafka. */
record Episode(List<CdfTrouble> cdf, KafkaTrouble kafka) {

  /**
   * Every trouble at least once, paired and ordered by chance. A worker is killed once in the first
   * round, which keeps a run of one round short, and twice in the others.
   */
  static List<Episode> round(Random random, boolean first) {
    List<CdfTrouble> deck =
        new ArrayList<>(
            EnumSet.complementOf(EnumSet.of(CdfTrouble.OUTAGE, CdfTrouble.SLOW_WRITES)));
    Collections.shuffle(deck, random);
    List<KafkaTrouble> hands = new ArrayList<>(List.of(KafkaTrouble.values()));
    hands.remove(KafkaTrouble.REBALANCE);
    if (first) {
      hands.remove(KafkaTrouble.KILL);
    }
    Collections.shuffle(hands, random);
    List<Episode> episodes = new ArrayList<>();
    for (int hand = 0; hand < hands.size(); hand++) {
      List<CdfTrouble> dealt =
          IntStream.iterate(hand, card -> card < deck.size(), card -> card + hands.size())
              .mapToObj(deck::get)
              // With the issuer down no call reaches CDF, so no trouble could strike after it.
              .sorted(Comparator.comparing(trouble -> trouble == CdfTrouble.ISSUER_DOWN))
              .toList();
      episodes.add(new Episode(dealt, hands.get(hand)));
    }
    // Not left to chance: this is where an offset that ran ahead of its write loses data.
    episodes.add(new Episode(List.of(CdfTrouble.OUTAGE), KafkaTrouble.KILL));
    // Nor is this: a task that gives up a partition too early lets an old write land last.
    episodes.add(new Episode(List.of(CdfTrouble.SLOW_WRITES), KafkaTrouble.REBALANCE));
    Collections.shuffle(episodes, random);
    return episodes;
  }

  @Override
  public String toString() {
    return cdf.stream().map(Object::toString).collect(joining(", ")) + "; " + kafka;
  }
}
