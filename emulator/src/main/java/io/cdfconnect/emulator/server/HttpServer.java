package io.cdfconnect.emulator.server;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Serves each connection on its own thread. The JDK's server would not do: it overwrites the {@code
 * Date} header, which must show the emulated clock, and cannot reset a connection.
 */
public final class HttpServer implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(HttpServer.class.getName());

  /** Answers one exchange, or drops its connection. */
  public interface Handler {
    void handle(Exchange exchange) throws IOException, InterruptedException;
  }

  private final ServerSocket listener = new ServerSocket();
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "emulator-http");
            thread.setDaemon(true);
            return thread;
          });

  /** Binds the address; connections wait until {@link #serve} is called. */
  public HttpServer(InetSocketAddress address) throws IOException {
    try {
      listener.bind(address, 512);
    } catch (IOException e) {
      listener.close();
      throw e;
    }
  }

  public InetSocketAddress address() {
    return new InetSocketAddress(listener.getInetAddress(), listener.getLocalPort());
  }

  public void serve(Handler handler) {
    threads.execute(() -> accept(handler));
  }

  private void accept(Handler handler) {
    while (!listener.isClosed()) {
      try {
        start(listener.accept(), handler);
      } catch (IOException e) {
        LOG.log(System.Logger.Level.DEBUG, "Could not accept a connection", e);
      }
    }
  }

  private synchronized void start(Socket socket, Handler handler) throws IOException {
    if (listener.isClosed()) {
      socket.close();
      return;
    }
    connections.add(socket);
    threads.execute(() -> converse(socket, handler));
  }

  private void converse(Socket socket, Handler handler) {
    try (socket) {
      socket.setTcpNoDelay(true);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      OutputStream out = new BufferedOutputStream(socket.getOutputStream(), 1 << 16);
      while (!socket.isClosed()) {
        handler.handle(new Exchange(socket, in, out));
      }
    } catch (IOException e) {
      LOG.log(System.Logger.Level.TRACE, "A connection ended", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      connections.remove(socket);
    }
  }

  @Override
  public synchronized void close() {
    try {
      listener.close();
      for (Socket socket : connections) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      threads.shutdownNow();
    }
  }
}
