package io.cdfconnect.emulator.control;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.PathPattern;
import io.cdfconnect.emulator.api.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Rate, concurrency and volume limits, answered with 429. All are off at first. */
public final class Limits {
  private static final Duration SECOND = Duration.ofSeconds(1);

  /** An amount to take from a quota, which allows so much in a period. */
  public record Draw(String quota, long amount, long allowed, Duration period) {}

  private record Custom(PathPattern path, Budget budget) {}

  private record Share(String name, int perSecond, int concurrent) {}

  private final ProjectClock clock;
  private final Map<String, Custom> custom = new LinkedHashMap<>();
  private final Map<String, SlidingWindow> windows = new HashMap<>();
  private final Map<String, Integer> inFlight = new HashMap<>();
  private boolean documented;
  private boolean quotas;

  Limits(ProjectClock clock) {
    this.clock = clock;
  }

  /** Turns on CDF's documented limits on requests per second and concurrent requests. */
  public synchronized Limits enforce() {
    documented = true;
    return this;
  }

  /** Turns on CDF's documented volumes per period, such as 170,000 records in 10 minutes. */
  public synchronized Limits enforceQuotas() {
    quotas = true;
    return this;
  }

  /** Limits the calls on a {@link PathPattern}, in place of CDF's figures; 0 is no limit. */
  public synchronized Limits set(String path, int perSecond, int concurrent) {
    custom.put(
        path, new Custom(new PathPattern(path), new Budget(path, perSecond, 0, concurrent, 0)));
    return this;
  }

  public synchronized Limits off() {
    documented = false;
    quotas = false;
    custom.clear();
    return this;
  }

  /** Lets a call in or throws 429. What it returns must be run when the call ends. */
  public synchronized Runnable admit(Request request, String login, List<Budget> cdfBudgets) {
    List<Share> shares = new ArrayList<>();
    for (Budget budget : inForce(request, cdfBudgets)) {
      shares.add(new Share(budget.name(), budget.perSecond(), budget.concurrent()));
      shares.add(
          new Share(budget.name() + " " + login, budget.perSecondEach(), budget.concurrentEach()));
    }
    // Real time, so that a frozen project clock does not shut clients out.
    long now = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    for (Share share : shares) {
      if (share.concurrent() > 0 && inFlight.getOrDefault(share.name(), 0) >= share.concurrent()) {
        throw new ApiException(429, "Too many concurrent requests");
      }
      if (share.perSecond() > 0 && window(share.name(), SECOND).total(now) >= share.perSecond()) {
        throw new ApiException(429, "Too many requests");
      }
    }
    for (Share share : shares) {
      inFlight.merge(share.name(), 1, Integer::sum);
      window(share.name(), SECOND).add(now, 1);
    }
    return () -> release(shares);
  }

  /** Makes all the draws, on the project's clock; or none, with a 429, if one is over its quota. */
  public synchronized void spend(Request request, Draw... draws) {
    if (!quotas || request.direct()) {
      return;
    }
    long now = clock.now();
    for (Draw draw : draws) {
      long used = window(draw.quota(), draw.period()).total(now);
      if (used > 0 && used + draw.amount() > draw.allowed()) {
        throw new ApiException(429, "Too many requests");
      }
    }
    for (Draw draw : draws) {
      window(draw.quota(), draw.period()).add(now, draw.amount());
    }
  }

  private List<Budget> inForce(Request request, List<Budget> cdfBudgets) {
    List<Budget> own =
        custom.values().stream()
            .filter(limit -> limit.path().matches(request))
            .map(Custom::budget)
            .toList();
    return own.isEmpty() && documented ? cdfBudgets : own;
  }

  private synchronized void release(List<Share> shares) {
    shares.forEach(share -> inFlight.merge(share.name(), -1, Integer::sum));
  }

  private SlidingWindow window(String name, Duration period) {
    return windows.computeIfAbsent(name, unused -> new SlidingWindow(period));
  }
}
