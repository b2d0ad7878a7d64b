package io.cdfconnect.common.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP proxy with a Basic login, which leads to one loopback port whatever it is asked for. */
final class LocalProxy implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
  private final int targetPort;
  private final String login;
  final List<String> admitted = new CopyOnWriteArrayList<>();

  private interface Io {
    void run() throws IOException;
  }

  LocalProxy(int targetPort, String login) throws IOException {
    this.targetPort = targetPort;
    this.login = login;
    background(
        () -> {
          while (true) {
            Socket client = listener.accept();
            background(() -> serve(client));
          }
        });
  }

  String url() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  private void serve(Socket client) throws IOException {
    try (client) {
      String head = head(client.getInputStream());
      if (!head.contains("Proxy-Authorization: " + login + "\r\n")) {
        write(
            client,
            "HTTP/1.1 407 Denied\r\nProxy-Authenticate: Basic realm=\"plant\"\r\nContent-Length: 0\r\n\r\n");
        return;
      }
      admitted.add(head.lines().findFirst().orElseThrow());
      try (Socket target = new Socket(InetAddress.getLoopbackAddress(), targetPort)) {
        if (head.startsWith("CONNECT")) {
          write(client, "HTTP/1.1 200 OK\r\n\r\n");
        } else {
          write(target, head);
        }
        background(() -> target.getInputStream().transferTo(client.getOutputStream()));
        client.getInputStream().transferTo(target.getOutputStream());
      }
    }
  }

  private static String head(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    int next;
    while (head.indexOf("\r\n\r\n") < 0 && (next = in.read()) >= 0) {
      head.append((char) next);
    }
    return head.toString();
  }

  private static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  private static void background(Io work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException expected) {
                // A closed socket is how each of these threads ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
