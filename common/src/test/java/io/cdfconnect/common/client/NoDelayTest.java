package io.cdfconnect.common.client;

import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.junit5.WireMockExtension;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class NoDelayTest {
  @RegisterExtension
  final WireMockExtension server =
      WireMockExtension.newInstance()
          .options(options().bindAddress("127.0.0.1").dynamicPort())
          .build();

  @Test
  void aRequestIsWrittenWithNaglesAlgorithmOff() throws IOException {
    List<Boolean> noDelay = new ArrayList<>();
    OkHttpClient http =
        new OkHttpClient.Builder()
            // A timeout makes Okio start a thread, which other tests would take for a leak.
            .readTimeout(Duration.ZERO)
            .writeTimeout(Duration.ZERO)
            .addNetworkInterceptor(new NoDelay())
            .addNetworkInterceptor(
                chain -> {
                  noDelay.add(chain.connection().socket().getTcpNoDelay());
                  return chain.proceed(chain.request());
                })
            .build();

    Request request = new Request.Builder().url("http://127.0.0.1:" + server.getPort()).build();
    try (Response response = http.newCall(request).execute()) {
      assertThat(response.body().string()).isNotEmpty();
    }
    http.connectionPool().evictAll();

    assertThat(noDelay).containsExactly(true);
  }
}
