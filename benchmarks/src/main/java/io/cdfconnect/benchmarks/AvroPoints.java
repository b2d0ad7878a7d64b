package io.cdfconnect.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.cdfconnect.benchmarks.baseline.Readings;
import io.cdfconnect.sandbox.AvroConverter;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Points in Avro with Confluent's framing, and a schema registry that knows only their schema. */
final class AvroPoints implements AutoCloseable {
  private static final String API = "/apis/registry/v2";
  private static final byte[] MAGIC_AND_SCHEMA_ID = {0, 0, 0, 0, 1};
  private static final String SCHEMA =
      """
      {"type": "record", "name": "Point", "fields": [{"name": "externalId", "type": "string"},
        {"name": "timestamp", "type": "long"}, {"name": "value", "type": "double"}]}
      """;

  private final HttpServer registry;

  AvroPoints() {
    try {
      registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new SandboxException("Could not start the schema registry", e);
    }
    registry.createContext(
        API + "/ids/contentIds/1",
        call -> {
          boolean references = call.getRequestURI().getPath().endsWith("references");
          byte[] body = (references ? "[]" : SCHEMA).getBytes(UTF_8);
          call.getResponseHeaders().set("Content-Type", "application/json");
          call.sendResponseHeaders(200, body.length);
          call.getResponseBody().write(body);
          call.close();
        });
    registry.start();
  }

  /** Avro writes lengths and longs as Protocol Buffers writes signed numbers. */
  static Backlogs.Binary message(int index, int seriesCount) {
    String series = Readings.series(index % seriesCount);
    byte[] value =
        Encoding.bytes(
            out -> {
              out.writeRawBytes(MAGIC_AND_SCHEMA_ID);
              out.writeSInt32NoTag(series.length());
              out.writeRawBytes(series.getBytes(UTF_8));
              out.writeSInt64NoTag(Readings.time(index / seriesCount));
              out.writeDoubleNoTag(Readings.value(index));
            });
    return new Backlogs.Binary(series, value);
  }

  ConnectorConfig applyTo(ConnectorConfig sink) {
    String url = "http://" + Ports.LOOPBACK + ":" + registry.getAddress().getPort() + API;
    return AvroConverter.use(sink, "value.converter", url);
  }

  @Override
  public void close() {
    registry.stop(0);
  }
}
