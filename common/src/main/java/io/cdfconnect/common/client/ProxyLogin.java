package io.cdfconnect.common.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import okhttp3.Authenticator;
import okhttp3.Credentials;
import okhttp3.Interceptor;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;
import org.jspecify.annotations.Nullable;

/** Offers the proxy its login unasked, so that any 407 is a refusal. */
final class ProxyLogin implements Authenticator, Interceptor {
  private final @Nullable String credentials;

  /** The proxy answered 407. */
  static final class Refused extends IOException {
    private static final long serialVersionUID = 1L;
  }

  ProxyLogin(Connection.@Nullable Proxy proxy) {
    credentials =
        proxy == null || proxy.username().isEmpty()
            ? null
            : Credentials.basic(proxy.username(), proxy.password().value(), StandardCharsets.UTF_8);
  }

  /** For TLS tunnels. OkHttp asks once before it connects, with a challenge of its own making. */
  @Override
  public Request authenticate(@Nullable Route route, Response response) throws Refused {
    if (!"OkHttp-Preemptive".equals(response.header("Proxy-Authenticate"))) {
      throw new Refused();
    }
    return withLogin(response.request());
  }

  /** For plain HTTP. Inside a tunnel the header would reach CDF instead of the proxy. */
  @Override
  public Response intercept(Chain chain) throws IOException {
    Request request = chain.request();
    Response response = chain.proceed(request.isHttps() ? request : withLogin(request));
    if (response.code() == 407) {
      response.close();
      throw new Refused();
    }
    return response;
  }

  private Request withLogin(Request request) {
    return credentials == null
        ? request
        : request.newBuilder().header("Proxy-Authorization", credentials).build();
  }
}
