package io.cdfconnect.sandbox.io;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds and checks loopback ports. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  // Below the range that systems hand to outgoing connections: one of those could take the port of
  // a process that is starting or has been killed.
  private static final int FIRST = 20_000;
  private static final int COUNT = 12_000;

  // Sandboxes that run side by side begin at different places.
  private static final AtomicInteger next =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 101 % COUNT));

  private Ports() {}

  /** A free port that this JVM has not been given before. */
  public static int free() {
    for (int tried = 0; tried < COUNT; tried++) {
      int port = FIRST + next.getAndIncrement() % COUNT;
      if (isFree(port)) {
        return port;
      }
    }
    throw new SandboxException("No port is free on " + LOOPBACK);
  }

  public static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
