package io.cdfconnect.emulator.server;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.zip.GZIPInputStream;

/** One HTTP request, and the ways to answer it or to fail to. */
public final class Exchange {
  private static final int MAX_LINE = 1 << 17;
  private static final int MAX_HEADERS = 200;
  private static final int MAX_BODY = 128 << 20;
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);
  private static final AtomicLong REQUEST_IDS = new AtomicLong();

  private final Socket socket;
  private final InputStream in;
  private final OutputStream out;
  private final String[] requestLine;
  private final Map<String, String> headers = new HashMap<>();
  private final byte[] body;

  Exchange(Socket socket, InputStream in, OutputStream out) throws IOException {
    this.socket = socket;
    this.in = in;
    this.out = out;
    requestLine = line(in).split(" ", -1);
    if (requestLine.length != 3 || !requestLine[1].startsWith("/")) {
      throw new ProtocolException("Not an HTTP request");
    }
    for (String line = line(in); !line.isEmpty(); line = line(in)) {
      String[] parts = line.split(":", 2);
      if (parts.length != 2 || headers.size() >= MAX_HEADERS) {
        throw new ProtocolException("Bad headers");
      }
      headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1].strip());
    }
    if ("100-continue".equalsIgnoreCase(headers.get("expect"))) {
      out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(ISO_8859_1));
      out.flush();
    }
    body =
        "chunked".equalsIgnoreCase(headers.get("transfer-encoding"))
            ? chunks(in)
            : exactly(in, headers.getOrDefault("content-length", "0"), 10, MAX_BODY);
  }

  /** The request, decompressed. */
  public Request request() {
    return new Request(requestLine[0], requestLine[1], headers, decompressed(), false);
  }

  private byte[] decompressed() {
    String encoding = headers.getOrDefault("content-encoding", "identity");
    if (encoding.equals("identity")) {
      return body;
    }
    if (!encoding.equals("gzip")) {
      throw new ApiException(415, "Unsupported content encoding: " + encoding);
    }
    try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(body), 1 << 14)) {
      byte[] plain = gzip.readNBytes(MAX_BODY + 1);
      if (plain.length > MAX_BODY) {
        throw new ApiException(413, "Request entity too large");
      }
      return plain;
    } catch (IOException e) {
      throw badRequest("Invalid gzip body");
    }
  }

  public void send(Reply reply, long now) throws IOException {
    write(reply, now, reply.body().length);
    if ("close".equalsIgnoreCase(headers.get("connection")) || requestLine[2].equals("HTTP/1.0")) {
      socket.close();
    }
  }

  /** Promises the whole body, sends half and hangs up. */
  public void cutOff(Reply reply, long now) throws IOException {
    write(reply, now, reply.body().length / 2);
    socket.close();
  }

  public void reset() throws IOException {
    socket.setSoLinger(true, 0);
    socket.close();
  }

  /** Says nothing until the client gives up or the condition ends, then resets. */
  public void hangWhile(BooleanSupplier condition) throws IOException {
    socket.setSoTimeout(100);
    while (condition.getAsBoolean()) {
      try {
        if (in.read() < 0) {
          break;
        }
      } catch (SocketTimeoutException e) {
        // The client is still waiting.
      }
    }
    reset();
  }

  private void write(Reply reply, long now, int length) throws IOException {
    StringBuilder head = new StringBuilder("HTTP/1.1 ").append(reply.status()).append(" \r\n");
    Map<String, String> all = new LinkedHashMap<>();
    all.put("date", DATE.format(Instant.ofEpochMilli(now)));
    all.put("x-request-id", new UUID(now, REQUEST_IDS.incrementAndGet()).toString());
    all.putAll(reply.headers());
    all.put("content-length", Integer.toString(reply.body().length));
    all.forEach((name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
    out.write(head.append("\r\n").toString().getBytes(ISO_8859_1));
    out.write(reply.body(), 0, requestLine[0].equals("HEAD") ? 0 : length);
    out.flush();
  }

  private static byte[] chunks(InputStream in) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] chunk;
    do {
      chunk = exactly(in, line(in).split(";", 2)[0], 16, MAX_BODY - all.size());
      all.writeBytes(chunk);
      if (!line(in).isEmpty()) {
        throw new ProtocolException("Bad chunk");
      }
    } while (chunk.length > 0);
    return all.toByteArray();
  }

  private static byte[] exactly(InputStream in, String size, int radix, int max)
      throws IOException {
    int length;
    try {
      length = Integer.parseInt(size.strip(), radix);
    } catch (NumberFormatException e) {
      throw new IOException("Bad length", e);
    }
    if (length < 0 || length > max) {
      throw new ProtocolException("Bad length");
    }
    byte[] bytes = new byte[length];
    if (in.readNBytes(bytes, 0, length) < length) {
      throw new EOFException();
    }
    return bytes;
  }

  private static String line(InputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0 || line.length() > MAX_LINE) {
        throw new EOFException();
      }
      if (c != '\r') {
        line.append((char) c);
      }
    }
    return line.toString();
  }
}
