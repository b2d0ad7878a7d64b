package io.cdfconnect.source.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.source.feed.Position;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BackfillProgressTest {
  private static final Position BEGUN =
      BackfillProgress.started(Position.at(0), BackfillFrom.parse("earliest").orElseThrow(), 0);

  private final Random random = new Random(7);
  private final List<Long> members =
      random.longs(10_000, 1L << 52, 1L << 53).sorted().boxed().toList();

  @Test
  void theOffsetOf10000SeriesStaysUnder4KbAndRestoresExactlyWhatIsLeft() {
    BackfillProgress pending = new BackfillProgress(BEGUN, members);
    for (int round = 0; pending.size() > 0; round++) {
      for (Query query : pending.next()) {
        if (random.nextBoolean()) {
          pending.remove(query.id());
        } else {
          pending.advance(new Query(query.id(), 1_700_000_000_000L + round, null));
        }
      }
      if (round % 20 == 0) {
        Position stored = pending.storeIn(BEGUN);
        BackfillProgress restored = new BackfillProgress(stored, members);
        assertThat(stored.values().toString()).hasSizeLessThan(4000);
        assertThat(restored.size()).isEqualTo(pending.size());
        assertThat(restored.next()).isEqualTo(pending.next());
      }
    }
    assertThat(pending.storeIn(BEGUN).values()).containsOnlyKeys("backfill", "backfillFrom");
  }

  @Test
  void thousandsOfScatteredJoinsStayUnder8KbAndNoneIsForgotten() {
    List<Long> joined = members.stream().filter(id -> random.nextInt(3) == 0).toList();
    BackfillProgress pending = withOnly(joined);
    assertThat(pending.next()).hasSize(100);

    Position stored = pending.storeIn(BEGUN);

    assertThat(stored.values().toString()).hasSizeLessThan(8000);
    assertThat(joined).allMatch(new BackfillProgress(stored, members)::contains);
  }

  @Test
  void upTo100ScatteredJoinsAreStoredExactly() {
    List<Long> joined =
        random.ints(0, 10_000).distinct().limit(100).mapToObj(members::get).toList();

    BackfillProgress restored = new BackfillProgress(withOnly(joined).storeIn(BEGUN), members);

    assertThat(restored.next()).extracting(Query::id).containsExactlyInAnyOrderElementsOf(joined);
    assertThat(restored.size()).isEqualTo(100);
  }

  private BackfillProgress withOnly(List<Long> joined) {
    BackfillProgress pending = new BackfillProgress(BEGUN, members);
    members.forEach(pending::remove);
    joined.forEach(pending::add);
    return pending;
  }
}
