package io.cdfconnect.common.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.Version;
import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.client.Throttle.Outcome;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import okhttp3.Request;

/**
 * Calls one CDF project. Safe for any thread.
 *
 * <p>A call blocks, inside its budget, through every transient fault. It ends with a result, a
 * {@link RefusedException}, a {@link FatalException}, or a {@link CancelledException} when the
 * thread is interrupted or the client closed. A caller that schedules its own retries uses {@link
 * #withoutRetries}.
 */
public final class CdfClient implements AutoCloseable {
  private static final String AGENT = "kafka-connect-cdf/" + Version.get();

  /** Ends a call that gets 401 with tokens which other endpoints take. */
  private static final int MAX_RENEWALS = 3;

  private final Connection connection;
  private final Allowance allowance;
  private final TaskMetrics metrics;
  private final Transport transport;
  private final TokenSource tokens;
  private final RetryPolicy retryPolicy;

  /** Set inside {@link #withoutRetries}, where it says whether the work has been called off. */
  @SuppressWarnings("ThreadLocalUsage") // It applies to one client, and is removed after each use.
  private final ThreadLocal<BooleanSupplier> singleTry = new ThreadLocal<>();

  private final Map<Budget, Throttle> throttles = new ConcurrentHashMap<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile long clockOffsetMs = System.currentTimeMillis() - monotonicMs();

  private record Answer(CdfReply reply, Token token) {}

  /** The name goes into the names of the client's threads. */
  public CdfClient(Connection connection, Allowance allowance, TaskMetrics metrics, String name) {
    this.connection = connection;
    this.allowance = allowance;
    this.metrics = metrics;
    this.retryPolicy = new RetryPolicy(connection.retryTimeoutMs(), metrics, new Random());
    this.transport = new Transport(connection, name);
    this.tokens = TokenSource.of(connection.login(), transport);
  }

  /** A client for work beside the tasks, whose calls count in no task's metrics. */
  public static CdfClient alone(Connection connection, String name) {
    return new CdfClient(connection, Allowance.ALONE, new TaskMetrics(), name);
  }

  /** Makes the call and reads its reply. The reader runs again if the call is repeated. */
  public <T> T call(CdfRequest request, CdfReply.Reader<T> reader) {
    Request prepared = prepare(request);
    Backoff backoff = backoff(request.toString());
    while (true) {
      try {
        T result = attempt(request, prepared, reader);
        backoff.succeeded();
        return result;
      } catch (RefusedException refusal) {
        // A refusal is an answer too, so it ends an outage.
        backoff.succeeded();
        throw refusal;
      } catch (TransientFault fault) {
        if (fault.isCdfTimeout() && request.exposesTimeouts()) {
          throw new RefusedException(request.toString(), CdfError.timeout(fault));
        }
        if (singleTry.get() != null) {
          throw fault.in(request);
        }
        backoff.await(fault);
      } catch (InterruptedException e) {
        throw CancelledException.byInterrupt();
      }
    }
  }

  /**
   * Does work whose calls, on this thread, are each tried once and throw their {@link
   * TransientFault}. Once {@code abandoned} is true, a call that has not left yet throws {@link
   * CancelledException}.
   */
  public <T> T withoutRetries(BooleanSupplier abandoned, Supplier<T> work) {
    singleTry.set(abandoned);
    try {
      return work.get();
    } finally {
      singleTry.remove();
    }
  }

  /** Makes a call whose reply is {@code {"items": [...]}}, and returns that array. */
  public JsonNode items(CdfRequest request) {
    return call(request, reply -> reply.json().required("items"));
  }

  /** Makes a write whose reply says nothing. A portal's "200 OK" page does not pass for one. */
  public void send(CdfRequest request) {
    call(request, CdfReply::checkAcknowledges);
  }

  /** Waits for work that the caller repeats itself, such as the failed items of a reply. */
  public Backoff backoff(String work) {
    return new Backoff(work, retryPolicy, closed);
  }

  public RetryPolicy retryPolicy() {
    return retryPolicy;
  }

  public Duration requestTimeout() {
    return connection.requestTimeout();
  }

  /** The most calls that this task may have under way in a budget. */
  public int concurrency(Budget budget) {
    return allowance.concurrency(budget);
  }

  public String project() {
    return connection.project();
  }

  /**
   * CDF's clock in epoch milliseconds, carried forward from the last successful reply, and so up to
   * a second behind. Before any reply it is the worker's clock.
   */
  public long now() {
    return monotonicMs() + clockOffsetMs;
  }

  private static long monotonicMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  private Request prepare(CdfRequest request) {
    Request.Builder http =
        new Request.Builder()
            .url(request.url(connection.baseUrl(), connection.project()))
            .header("Accept", request.accept())
            .header("User-Agent", AGENT)
            .header("x-cdp-app", AGENT)
            .header("cdf-version", "20230101");
    byte[] body = request.body();
    if (body == null) {
      return http.method(request.method(), null).build();
    }
    if (connection.gzip()) {
      http.header("Content-Encoding", "gzip");
    }
    Payload payload = new Payload(body, request.contentType(), connection.gzip());
    return http.method(request.method(), payload).build();
  }

  private <T> T attempt(CdfRequest request, Request prepared, CdfReply.Reader<T> reader)
      throws TransientFault, InterruptedException {
    Answer answer = exchange(request, prepared);
    for (int renewals = 0; deservesNewToken(answer, renewals); renewals++) {
      answer = exchange(request, prepared);
    }
    CdfReply reply = answer.reply();
    Token token = answer.token();
    if (!reply.successful()) {
      throw Faults.of(request, CdfError.of(reply, token::redact));
    }
    token.markAccepted();
    clockOffsetMs = reply.time() - monotonicMs();
    try {
      return reader.read(reply);
    } catch (IOException | IllegalArgumentException e) {
      throw new TransientFault(
          Culprit.BASE_URL, "unreadable reply: " + Text.shorten(token.redact(e.toString()), 300));
    }
  }

  /** One renewal, unless the new token worked for others and expired while this call waited. */
  private boolean deservesNewToken(Answer answer, int renewals) throws InterruptedException {
    return answer.reply().status() == 401
        && (renewals == 0 || (renewals < MAX_RENEWALS && answer.token().wasAccepted()))
        && tokens.replace(answer.token());
  }

  private Answer exchange(CdfRequest request, Request prepared)
      throws TransientFault, InterruptedException {
    Throttle throttle =
        throttles.computeIfAbsent(
            request.budget(),
            budget -> new Throttle(concurrency(budget), allowance.requestsPerSecond(budget)));
    long ticket = throttle.acquire();
    Outcome outcome = Outcome.OTHER;
    try {
      Token token = tokens.current();
      BooleanSupplier abandoned = singleTry.get();
      if (abandoned != null && abandoned.getAsBoolean()) {
        throw new CancelledException();
      }
      byte[] body = request.body();
      metrics.add(Counter.REQUESTS, 1);
      metrics.add(Counter.BYTES_SENT, body == null ? 0 : body.length);
      long start = System.nanoTime();
      CdfReply reply =
          transport.exchange(
              prepared.newBuilder().header("Authorization", token.header()).build(),
              Culprit.BASE_URL);
      metrics.add(Counter.BYTES_RECEIVED, reply.body().length);
      if (reply.successful()) {
        outcome = Outcome.ACCEPTED;
        metrics.succeeded(System.nanoTime() - start);
      } else if (reply.status() == 429) {
        outcome = Outcome.THROTTLED;
        metrics.add(Counter.THROTTLES, 1);
      }
      return new Answer(reply, token);
    } finally {
      throttle.release(ticket, outcome);
    }
  }

  /** Cancels every call and wait, and ends the client's threads. */
  @Override
  public void close() {
    closed.countDown();
    transport.close();
  }
}
