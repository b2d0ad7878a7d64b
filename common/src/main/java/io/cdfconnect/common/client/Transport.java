package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.internal.concurrent.TaskRunner;
import org.jspecify.annotations.Nullable;

/**
 * Makes single HTTP exchanges. A socket read ignores interrupts, so each runs on a thread of its
 * own while the caller waits, which lets a timeout or an interrupt end it at once.
 */
final class Transport implements AutoCloseable {
  private final Connection connection;
  private final Duration timeout;
  private final ExecutorService threads;
  private volatile boolean closed;
  private @Nullable OkHttpClient http;

  Transport(Connection connection, String name) {
    this.connection = connection;
    timeout = connection.requestTimeout();
    threads = Executors.newCachedThreadPool(Threads.named(name + "-http"));
  }

  /** Setting up TLS is slow, and a dry run may make no call at all. */
  private synchronized OkHttpClient http() {
    if (http == null) {
      http = newHttpClient(connection);
    }
    return http;
  }

  private static OkHttpClient newHttpClient(Connection connection) {
    // OkHttp's shared housekeeping thread would otherwise outlive the last task by a minute.
    if (TaskRunner.INSTANCE.getBackend() instanceof TaskRunner.RealBackend backend) {
      backend.getExecutor().setKeepAliveTime(500, TimeUnit.MILLISECONDS);
    }
    ProxyLogin proxyLogin = new ProxyLogin(connection.proxy());
    OkHttpClient.Builder builder =
        new OkHttpClient.Builder()
            // Cancelling an HTTP/1.1 call closes its socket. HTTP/2 would keep a dead one in use.
            .protocols(List.of(Protocol.HTTP_1_1))
            .connectionPool(new ConnectionPool(128, 25, TimeUnit.SECONDS))
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .followRedirects(false)
            .proxyAuthenticator(proxyLogin)
            .addNetworkInterceptor(new NoDelay())
            .addNetworkInterceptor(proxyLogin);
    Connection.Proxy proxy = connection.proxy();
    if (proxy != null) {
      builder.proxy(
          new Proxy(
              Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())));
    }
    X509TrustManager trust = connection.trust();
    if (trust != null) {
      builder.sslSocketFactory(tls(trust).getSocketFactory(), trust);
    }
    return builder.build();
  }

  private static SSLContext tls(X509TrustManager trust) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {trust}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new FatalException(Culprit.TRUSTSTORE, "TLS cannot be set up: " + e);
    }
  }

  /** Returns the reply whatever its status. The culprit is the setting that named the host. */
  CdfReply exchange(Request request, Culprit culprit) throws TransientFault {
    Call call = http().newCall(request);
    Callable<CdfReply> whole =
        () -> {
          try (Response response = call.execute()) {
            return new CdfReply(response.code(), response.headers(), response.body().bytes());
          }
        };
    try {
      return threads.submit(whole).get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      call.cancel();
      throw new TransientFault(
          culprit,
          "timeout: no reply from %s within %s ms (cdf.request.timeout.ms)"
              .formatted(request.url().host(), timeout.toMillis()),
          e);
    } catch (InterruptedException e) {
      call.cancel();
      throw CancelledException.byInterrupt();
    } catch (RejectedExecutionException e) {
      throw new CancelledException();
    } catch (ExecutionException e) {
      if (closed) {
        throw new CancelledException();
      }
      if (e.getCause() instanceof IOException failure) {
        throw Faults.of(failure, request.url(), culprit);
      }
      throw new IllegalStateException("The HTTP client failed", e.getCause());
    }
  }

  @Override
  public void close() {
    closed = true;
    threads.shutdownNow();
    OkHttpClient used;
    synchronized (this) {
      used = http;
    }
    if (used != null) {
      used.dispatcher().cancelAll();
      Threads.stop(threads);
      used.connectionPool().evictAll();
    }
  }
}
