package io.cdfconnect.common.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import okhttp3.Interceptor;
import okhttp3.Response;

/**
 * Turns off Nagle's algorithm, which OkHttp leaves on. It holds back the end of a body until the
 * rest is acknowledged, and the server can put that off for 40 ms.
 */
final class NoDelay implements Interceptor {
  @Override
  public Response intercept(Chain chain) throws IOException {
    requireNonNull(chain.connection()).socket().setTcpNoDelay(true);
    return chain.proceed(chain.request());
  }
}
