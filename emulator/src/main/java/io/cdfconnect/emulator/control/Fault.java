package io.cdfconnect.emulator.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.PathPattern;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Something that goes wrong, and the calls it strikes: all of them, until narrowed down.
 *
 * <pre>{@code
 * project.faults().add(Fault.status(429).retryAfter(2).on("/timeseries/data").share(0.1));
 * }</pre>
 */
public final class Fault {
  /** What the client sees. */
  public enum Effect {
    STATUS,
    DELAY,
    HANG,
    RESET,
    CUT_OFF,
    PARTIAL
  }

  private final Effect effect;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final List<Predicate<Request>> conditions = new ArrayList<>();
  private int status = 503;
  private String message = "Injected fault";
  private @Nullable String body;
  private Duration delay = Duration.ZERO;
  private boolean applied;
  private Predicate<String> records = externalId -> true;
  private double share = 1;
  private long times = Long.MAX_VALUE;
  private long skipped;

  private Fault(Effect effect) {
    this.effect = effect;
  }

  /** Answers with this status and CDF's error body. */
  public static Fault status(int status) {
    if (status < 200 || status > 599) {
      throw new IllegalArgumentException("A status is between 200 and 599, unlike " + status);
    }
    Fault fault = new Fault(Effect.STATUS);
    fault.status = status;
    return fault;
  }

  /** Handles the call late, even if the client has given up by then. */
  public static Fault delay(Duration delay) {
    Fault fault = new Fault(Effect.DELAY);
    fault.delay = delay;
    return fault;
  }

  /** Never answers. The connection is reset when the fault is removed. */
  public static Fault hang() {
    return new Fault(Effect.HANG);
  }

  /** Resets the connection without handling the call. */
  public static Fault reset() {
    return new Fault(Effect.RESET);
  }

  /** Handles the call, then resets the connection. */
  public static Fault lostReply() {
    return reset().afterApplying();
  }

  /** Handles the call, then sends half of the reply. */
  public static Fault cutOff() {
    return new Fault(Effect.CUT_OFF).afterApplying();
  }

  /** Answers 400, naming no item, to every call whose body holds this text. */
  public static Fault refuse(String text) {
    return status(400).message("The request was refused").whenBodyContains(text);
  }

  /** Answers 408 to every call with a {@code limit} above this. */
  public static Fault timeoutAbove(int limit) {
    return status(408)
        .message("Graph query timed out. Reduce load or contention, or optimise your query.")
        .when(
            request ->
                hasJson(request)
                    && request.json().findValues("limit").stream()
                        .anyMatch(asked -> asked.asInt() > limit));
  }

  /**
   * Fails single records, each on its first try only, in a {@code partial} reply with status 409,
   * 500 or 503. {@link #share} and {@link #times} count records here, not calls.
   */
  public static Fault partial(int status) {
    if (status != 409 && status != 500 && status != 503) {
      throw new IllegalArgumentException("A partial failure is 409, 500 or 503, not " + status);
    }
    Fault fault = new Fault(Effect.PARTIAL);
    fault.status = status;
    return fault;
  }

  /** Narrows a partial failure to the records with these external ids. */
  public Fault records(Predicate<String> externalIds) {
    records = externalIds;
    return this;
  }

  /** Narrows to a {@link PathPattern}, below {@code /api/v1/projects/<project>}. */
  public Fault on(String path) {
    return when(new PathPattern(path)::matches);
  }

  public Fault whenBodyContains(String text) {
    String wanted = new String(text.getBytes(UTF_8), ISO_8859_1);
    return when(request -> new String(request.body(), ISO_8859_1).contains(wanted));
  }

  /** Narrows to JSON requests with more {@code items} than this, as when large writes time out. */
  public Fault whenItemsAbove(int items) {
    return when(request -> hasJson(request) && request.json().path("items").size() > items);
  }

  private static boolean hasJson(Request request) {
    return request.body().length > 0 && request.header("content-type").startsWith(Reply.JSON);
  }

  public Fault when(Predicate<Request> condition) {
    conditions.add(condition);
    return this;
  }

  /** Strikes this share of the matching calls, drawn from the seed of {@link Faults}. */
  public Fault share(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("A share is between 0 and 1, unlike " + share);
    }
    this.share = share;
    return this;
  }

  /** Ends after this many strikes. */
  public Fault times(long times) {
    this.times = times;
    return this;
  }

  /** Lets this many matching calls pass first. */
  public Fault after(long calls) {
    skipped = calls;
    return this;
  }

  /** Handles the call before the fault strikes, so that a write lands although it seems to fail. */
  public Fault afterApplying() {
    applied = true;
    return this;
  }

  public Fault message(String message) {
    this.message = message;
    return this;
  }

  /** Replaces the whole body of the reply. */
  public Fault body(String body) {
    this.body = body;
    return this;
  }

  public Fault header(String name, String value) {
    headers.put(name, value);
    return this;
  }

  public Fault retryAfter(int seconds) {
    return header("Retry-After", Integer.toString(seconds));
  }

  public Effect effect() {
    return effect;
  }

  public boolean handlesCall() {
    return applied || effect == Effect.DELAY;
  }

  public Duration delayTime() {
    return delay;
  }

  public int statusCode() {
    return status;
  }

  public Reply reply() {
    Reply reply =
        body == null
            ? new ApiException(status, message).reply()
            : new Reply(status, Reply.JSON, body.getBytes(UTF_8));
    headers.forEach(reply::header);
    return reply;
  }

  boolean selects(Request request) {
    return conditions.stream().allMatch(condition -> condition.test(request));
  }

  boolean selectsRecord(String externalId) {
    return records.test(externalId);
  }

  /** Whether the fault strikes, given how often it has been a candidate and has struck before. */
  boolean strikes(long candidates, long hits, Random random) {
    return candidates >= skipped && hits < times && random.nextDouble() < share;
  }
}
