package io.cdfconnect.cli.probe;

import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.client.RefusedException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Probes of datapoint subscriptions. */
final class SubscriptionProbes {
  private static final long MARKER = 100;
  private static final int ROUNDS = 5;

  private SubscriptionProbes() {}

  static Verdict deleteOrder(Workspace cdf) {
    ProbeSubscription feed = subscribe(cdf);
    feed.write(1, 1);
    feed.write(2, 1);
    feed.delete("'inclusiveBegin':1,'exclusiveEnd':3");
    feed.write(2, 2);
    return compare(cdf, feed, "two writes, a delete and a new write");
  }

  static Verdict deleteEnd(Workspace cdf) {
    ProbeSubscription feed = subscribe(cdf);
    LongStream.rangeClosed(1, 3).forEach(time -> feed.write(time, 1));
    feed.delete("'inclusiveBegin':2");
    return compare(cdf, feed, "three writes and a delete without an end");
  }

  private static Verdict compare(Workspace cdf, ProbeSubscription feed, String changes) {
    feed.catchUpTo(MARKER);
    boolean same = cdf.await(() -> feed.catchUp().points.equals(feed.stored()));
    return Verdict.of(
        same,
        "After %s, the subscription gives %s and CDF holds %s."
            .formatted(changes, feed.points, feed.stored()));
  }

  static Verdict caughtUp(Workspace cdf) {
    ProbeSubscription feed = subscribe(cdf);
    for (long round = 1; round <= ROUNDS; round++) {
      long time = round;
      feed.write(time, 1);
      cdf.require("a new point in history", () -> feed.stored().containsKey(time));
      if (!feed.catchUp().points.containsKey(time)) {
        return Verdict.refuted(
            "hasNext was false before a point had come that history already showed.");
      }
    }
    return Verdict.held(
        "In " + ROUNDS + " rounds, a point that history showed came before hasNext was false.");
  }

  static Verdict createdTime(Workspace cdf) {
    ProbeSubscription feed = new ProbeSubscription(cdf, false);
    long first = createdTimeOf(cdf, feed);
    // CDF's clock must have moved on for the two times to differ.
    cdf.require("a later time", () -> feed.api.find().isPresent() && cdf.client.now() > first);
    feed.unsubscribe();
    feed.subscribe(false);
    long second = createdTimeOf(cdf, feed);
    return Verdict.of(first != second, "createdTime was %d, and then %d.".formatted(first, second));
  }

  private static long createdTimeOf(Workspace cdf, ProbeSubscription feed) {
    cdf.require("the subscription", () -> feed.api.find().isPresent());
    return feed.api
        .find()
        .orElseThrow(() -> new Probe.NotTestable("The subscription came and went."))
        .createdTime();
  }

  static Verdict seriesRemoved(Workspace cdf) {
    ProbeSubscription feed = new ProbeSubscription(cdf, true);
    cdf.require("the series among the filter's members", () -> !feed.api.members().isEmpty());
    feed.catchUp().deleteSeries();
    if (!cdf.await(() -> feed.catchUp().seriesRemoved)) {
      return Verdict.refuted(
          "The deleted series was not listed under removed " + cdf.inTime() + ".");
    }
    return feed.seriesExists()
        ? Verdict.refuted(
            "The series was listed under removed while /timeseries/byids still found it.")
        : Verdict.held(
            "The deleted series was listed under removed, and a lookup did not find it.");
  }

  static Verdict cursorWording(Workspace cdf) {
    ProbeSubscription feed = new ProbeSubscription(cdf, false).catchUp();
    try {
      feed.api.read(
          new SubscriptionsApi.Read(List.of(0), Map.of(0, "bm90LXZhbGlk"), Optional.empty(), 0), 1);
      return Verdict.notTestable("CDF took a cursor that it had not given out.");
    } catch (RefusedException e) {
      return Verdict.of(
          e.error().message().toLowerCase(Locale.ROOT).contains("cursor"),
          "A made-up subscription cursor got " + e.error() + ". Records were not tried.");
    }
  }

  /** Returns once the subscription is seen to deliver the series' points. */
  private static ProbeSubscription subscribe(Workspace cdf) {
    ProbeSubscription feed = new ProbeSubscription(cdf, false);
    cdf.require(
        "a first point in the subscription",
        () -> {
          feed.write(0, 0);
          return feed.catchUp().points.containsKey(0L);
        });
    return feed;
  }
}
