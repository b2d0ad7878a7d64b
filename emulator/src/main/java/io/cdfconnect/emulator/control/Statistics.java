package io.cdfconnect.emulator.control;

import io.cdfconnect.emulator.api.PathPattern;
import io.cdfconnect.emulator.api.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Counts calls by endpoint. */
public final class Statistics {
  private static final int RECENT = 10_000;

  private static final class Tally {
    final Map<Integer, Long> statuses = new TreeMap<>();
    final Deque<EndpointStats.Call> recent = new ArrayDeque<>();
    long items;
    long bytes;
    int maxItems;
    int maxBytes;
    int peak;
  }

  private record Recording(PathPattern path, List<Request> requests) {}

  private final List<Recording> recordings = new ArrayList<>();
  private final Map<String, Tally> tallies = new TreeMap<>();
  private final Map<String, Integer> inFlight = new HashMap<>();

  /** Keeps every later request on a {@link PathPattern}, in a list that grows as they arrive. */
  public synchronized List<Request> record(String path) {
    List<Request> requests = new CopyOnWriteArrayList<>();
    recordings.add(new Recording(new PathPattern(path), requests));
    return Collections.unmodifiableList(requests);
  }

  public synchronized void begin(String endpoint, Request request) {
    recordings.stream()
        .filter(each -> each.path().matches(request))
        .forEach(each -> each.requests().add(request));
    Tally tally = tally(endpoint);
    tally.peak = Math.max(tally.peak, inFlight.merge(endpoint, 1, Integer::sum));
  }

  public synchronized void end(String endpoint, EndpointStats.Call call) {
    inFlight.merge(endpoint, -1, Integer::sum);
    Tally tally = tally(endpoint);
    tally.statuses.merge(call.status(), 1L, Long::sum);
    tally.maxItems = Math.max(tally.maxItems, call.items());
    tally.maxBytes = Math.max(tally.maxBytes, call.bytes());
    if (call.succeeded()) {
      tally.items += call.items();
      tally.bytes += call.bytes();
    }
    if (tally.recent.size() == RECENT) {
      tally.recent.remove();
    }
    tally.recent.add(call);
  }

  /** The sum over the endpoints that a {@link PathPattern} selects. */
  public synchronized EndpointStats of(String path) {
    PathPattern pattern = new PathPattern(path);
    Tally sum = new Tally();
    tallies.forEach(
        (endpoint, tally) -> {
          String[] parts = endpoint.split(" ", 2);
          if (pattern.matches(parts[0], parts[1])) {
            tally.statuses.forEach((status, n) -> sum.statuses.merge(status, n, Long::sum));
            sum.recent.addAll(tally.recent);
            sum.items += tally.items;
            sum.bytes += tally.bytes;
            sum.maxItems = Math.max(sum.maxItems, tally.maxItems);
            sum.maxBytes = Math.max(sum.maxBytes, tally.maxBytes);
            sum.peak = Math.max(sum.peak, tally.peak);
          }
        });
    return new EndpointStats(
        sum.statuses.values().stream().mapToLong(Long::longValue).sum(),
        sum.statuses,
        sum.items,
        sum.bytes,
        sum.maxItems,
        sum.maxBytes,
        sum.peak,
        sum.recent.stream()
            .sorted(Comparator.comparingLong(EndpointStats.Call::startNanos))
            .toList());
  }

  /** The endpoints that have been called. */
  public synchronized List<String> endpoints() {
    return List.copyOf(tallies.keySet());
  }

  public synchronized void reset() {
    tallies.clear();
  }

  private Tally tally(String endpoint) {
    return tallies.computeIfAbsent(endpoint, unused -> new Tally());
  }
}
