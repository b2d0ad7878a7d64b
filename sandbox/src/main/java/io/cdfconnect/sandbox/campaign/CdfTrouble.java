package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.sandbox.workload.SinkWrites;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What goes wrong on CDF's side. */
enum CdfTrouble {
  OUTAGE("CDF down"),
  THROTTLING("429s"),
  SERVER_ERRORS("5xx"),
  HANGS("hangs and late writes"),
  SLOW_WRITES("slow writes"),
  RESETS("resets"),
  CUT_OFFS("cut-off replies"),
  ISSUER_DOWN("token issuer down");

  /** What the connectors are configured with. Slow writes land before it, and late ones after. */
  static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(5);

  private final String label;

  CdfTrouble(String label) {
    this.label = label;
  }

  /** Lasts until the returned faults are closed. */
  List<Faults.Active> begin(EmulatedProject cdf, List<Login> logins) {
    return switch (this) {
      case OUTAGE -> add(cdf, Fault.status(503));
      case THROTTLING ->
          add(cdf, Fault.status(429).retryAfter(1).share(0.2), Fault.status(429).share(0.3));
      case SERVER_ERRORS ->
          add(
              cdf,
              Fault.status(500).share(0.1),
              Fault.status(502).share(0.1),
              Fault.status(503).share(0.1),
              Fault.status(504).afterApplying().share(0.1),
              Fault.partial(503).share(0.3));
      case HANGS ->
          add(cdf, Fault.hang().share(0.1), slowWrites(REQUEST_TIMEOUT.plusSeconds(3)).share(0.1));
      case SLOW_WRITES -> add(cdf, slowWrites(REQUEST_TIMEOUT.minusSeconds(1)).share(0.3));
      case RESETS -> add(cdf, Fault.reset().share(0.15), Fault.lostReply().share(0.15));
      case CUT_OFFS -> add(cdf, Fault.cutOff().share(0.3));
      case ISSUER_DOWN -> {
        List<Faults.Active> down =
            logins.stream().map(login -> login.faults().add(Fault.status(503))).toList();
        logins.forEach(Login::expireTokens);
        yield down;
      }
    };
  }

  private static Fault slowWrites(Duration delay) {
    return Fault.delay(delay).when(SinkWrites::includes);
  }

  private static List<Faults.Active> add(EmulatedProject cdf, Fault... faults) {
    return Stream.of(faults).map(cdf.faults()::add).toList();
  }

  @Override
  public String toString() {
    return label;
  }
}
