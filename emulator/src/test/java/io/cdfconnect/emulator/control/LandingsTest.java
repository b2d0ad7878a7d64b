package io.cdfconnect.emulator.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.cdfconnect.emulator.Cdf;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.datapoints.Datapoint;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LandingsTest {
  @RegisterExtension final Cdf cdf = new Cdf();

  private final List<Landings.Landing> landed = new CopyOnWriteArrayList<>();

  @Test
  void aLandingNamesItsCallerAndShowsHowLongTheCallWasHeld() {
    Duration delay = Duration.ofMillis(50);
    cdf.post("/timeseries", "{'items':[{'externalId':'a'}]}");
    cdf.project.landings().listen(landed::add);
    cdf.project.faults().add(Fault.delay(delay));

    cdf.http(
        "/timeseries/data",
        "{'items':[{'externalId':'a','datapoints':[{'timestamp':7,'value':1.5}]}]}");

    assertThat(landed)
        .extracting(Landings.Landing::id, Landings.Landing::content)
        .containsExactly(tuple("a", new Datapoint(7, 1.5, 0)));
    Landings.Call call = landed.get(0).call();
    assertThat(call.clientId()).isEqualTo(cdf.project.login().clientId());
    assertThat(call.landed() - call.arrived()).isGreaterThanOrEqualTo(delay.toNanos());
  }

  @Test
  void aDeleteOfNothingLandsAndARefusedWriteDoesNot() {
    new ModelBuilder(cdf.project, "plant").container("Pump", "node", "name text");
    cdf.project.landings().listen(landed::add);
    String node = "{'items':[{'instanceType':'node','space':'%s','externalId':'a'}]}";

    cdf.refused(400, "/models/instances", node.formatted("nowhere"));
    cdf.post("/models/instances/delete", node.formatted("plant"));

    assertThat(landed)
        .extracting(Landings.Landing::kind, Landings.Landing::id, Landings.Landing::content)
        .containsExactly(tuple(Writes.Kind.INSTANCE, "a", null));
  }
}
