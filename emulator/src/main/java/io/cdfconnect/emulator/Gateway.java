package io.cdfconnect.emulator;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Route;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.TokenInspection;
import io.cdfconnect.emulator.auth.TokenIssuer;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.server.Exchange;
import io.cdfconnect.emulator.server.HttpServer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes each HTTP call through faults, login, throttling and latency to its endpoint. */
final class Gateway implements HttpServer.Handler {
  static final String TOKEN_PATH = "/oauth2/token";

  private static final System.Logger LOG = System.getLogger(Gateway.class.getName());

  /** Documented for records; the other APIs state no cap, so they may well have this one. */
  private static final int MAX_REQUEST_BYTES = 10_000_000;

  private interface Work {
    Reply run() throws InterruptedException;
  }

  /** What a call comes to: a reply, unless a fault decides otherwise. */
  private record Outcome(Reply reply, Faults.@Nullable Active fault) {
    Fault.Effect effect() {
      return fault == null ? Fault.Effect.STATUS : fault.fault().effect();
    }

    int status() {
      return effect() == Fault.Effect.STATUS || effect() == Fault.Effect.DELAY ? reply.status() : 0;
    }
  }

  private final Projects projects;
  private final TokenIssuer issuer;
  private final ControlApi control;
  private final List<Observer> observers;

  Gateway(Projects projects, List<Observer> observers) {
    this.observers = observers;
    this.projects = projects;
    this.issuer = projects.issuer();
    this.control = new ControlApi(projects);
  }

  @Override
  public void handle(Exchange exchange) throws IOException, InterruptedException {
    EmulatedProject project = null;
    Outcome outcome;
    try {
      Request request = exchange.request();
      String path = request.path();
      if (path.startsWith("/api/v1/projects/")) {
        project = projects.find(request.segment(3));
        outcome = callProject(project, request.below(4, false));
      } else if (path.equals(TOKEN_PATH) && request.method().equals("POST")) {
        Login login = issuer.claimedBy(request);
        project = projects.homeOf(login);
        outcome =
            attempt(
                login == null ? new Faults() : login.faults(),
                request,
                () -> issuer.issue(request));
      } else if (path.equals("/api/v1/token/inspect") && request.method().equals("GET")) {
        project = projects.homeOf(issuer.bearerOf(request));
        outcome = inspect(project, request.below(2, false));
      } else {
        outcome = new Outcome(control.handle(request), null);
      }
    } catch (RuntimeException e) {
      outcome = new Outcome(refusal(e), null);
    }
    deliver(
        exchange, outcome, project == null ? System.currentTimeMillis() : project.clock().now());
  }

  private Outcome inspect(@Nullable EmulatedProject home, Request request)
      throws InterruptedException {
    if (home == null) {
      throw unauthorized();
    }
    return counted(
        home,
        "GET " + request.path(),
        request,
        () -> TokenInspection.inspect(login(home, request), home.routes().capabilities()));
  }

  private Outcome callProject(@Nullable EmulatedProject project, Request request)
      throws InterruptedException {
    if (project == null) {
      throw unauthorized();
    }
    Route route = project.routes().find(request);
    return counted(project, route.name(), request, () -> serve(project, route, request));
  }

  private Reply serve(EmulatedProject project, Route route, Request request)
      throws InterruptedException {
    Login login = login(project, request);
    login.require(route.capabilities());
    request.authorize(login.clientId(), login.access());
    if (request.body().length > MAX_REQUEST_BYTES) {
      throw new ApiException(413, "Request entity too large");
    }
    Runnable release = project.limits().admit(request, login.clientId(), route.budgets(request));
    try {
      // The work counts towards the latency, so that a call takes as long as was asked for.
      long latency = project.behaviour().latency().toNanos();
      long end = System.nanoTime() + latency;
      TimeUnit.NANOSECONDS.sleep(latency / 2);
      Reply reply = answer(() -> project.handle(request));
      TimeUnit.NANOSECONDS.sleep(end - System.nanoTime());
      return reply;
    } finally {
      release.run();
    }
  }

  private Login login(EmulatedProject project, Request request) {
    Login login = issuer.bearerOf(request);
    if (login == null || !login.projects().contains(project.name())) {
      throw unauthorized();
    }
    return login;
  }

  /** CDF answers the same for a bad token, an unknown project and somebody else's project. */
  private static ApiException unauthorized() {
    return new ApiException(401, "Unauthorized");
  }

  private Outcome counted(EmulatedProject project, String endpoint, Request request, Work work)
      throws InterruptedException {
    long start = System.nanoTime();
    int status = 400;
    project.statistics().begin(endpoint, request);
    try {
      Outcome outcome = attempt(project.faults(), request, work);
      status = outcome.status();
      Reply reply = outcome.fault() == null ? outcome.reply() : null;
      observers.forEach(observer -> observer.called(endpoint, request, reply));
      return outcome;
    } finally {
      project
          .statistics()
          .end(
              endpoint,
              new EndpointStats.Call(
                  status, request.itemCount(), request.body().length, start, System.nanoTime()));
    }
  }

  private static Outcome attempt(Faults faults, Request request, Work work)
      throws InterruptedException {
    Faults.Active struck = faults.strike(request);
    if (struck == null) {
      return new Outcome(answer(work), null);
    }
    Fault fault = struck.fault();
    Thread.sleep(fault.delayTime().toMillis());
    Reply real = fault.handlesCall() ? answer(work) : fault.reply();
    return new Outcome(fault.effect() == Fault.Effect.STATUS ? fault.reply() : real, struck);
  }

  private static Reply answer(Work work) throws InterruptedException {
    try {
      return work.run();
    } catch (RuntimeException e) {
      return refusal(e);
    }
  }

  private static Reply refusal(RuntimeException e) {
    if (e instanceof ApiException refusal) {
      return refusal.reply();
    }
    LOG.log(System.Logger.Level.ERROR, "The emulator failed on a request", e);
    return new ApiException(500, "The emulator failed: " + e).reply();
  }

  private static void deliver(Exchange exchange, Outcome outcome, long now) throws IOException {
    switch (outcome.effect()) {
      case HANG -> exchange.hangWhile(requireNonNull(outcome.fault())::inForce);
      case RESET -> exchange.reset();
      case CUT_OFF -> exchange.cutOff(outcome.reply(), now);
      default -> exchange.send(outcome.reply(), now);
    }
  }
}
