package io.cdfconnect.emulator;

import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.Registration;
import io.cdfconnect.emulator.server.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A running emulator: any number of CDF projects and a token issuer on one port.
 *
 * <pre>{@code
 * try (CdfEmulator cdf = CdfEmulator.start()) {
 *   EmulatedProject project = cdf.newProject();
 *   Map<String, String> config = project.connectorConfig();
 * }
 * }</pre>
 */
public final class CdfEmulator implements AutoCloseable {
  private final HttpServer server;
  private final Projects projects;
  private final List<Observer> observers = new CopyOnWriteArrayList<>();

  private CdfEmulator(HttpServer server) {
    this.server = server;
    this.projects = new Projects(url(server.address()));
    server.serve(new Gateway(projects, observers));
  }

  /** Starts on a free port on loopback. */
  public static CdfEmulator start() {
    return start(0);
  }

  /** Starts on this port on loopback. */
  public static CdfEmulator start(int port) {
    return start(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  /** Starts on an address. The control interface has no login, so keep it from other machines. */
  public static CdfEmulator start(InetSocketAddress address) {
    try {
      return new CdfEmulator(new HttpServer(address));
    } catch (IOException e) {
      throw new UncheckedIOException(
          "The emulator cannot listen on %s port %d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  private static String url(InetSocketAddress address) {
    InetAddress host =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    String literal = host.getHostAddress();
    return "http://"
        + (literal.contains(":") ? "[" + literal + "]" : literal)
        + ":"
        + address.getPort();
  }

  public int port() {
    return server.address().getPort();
  }

  public String baseUrl() {
    return projects.baseUrl();
  }

  public String tokenUrl() {
    return baseUrl() + Gateway.TOKEN_PATH;
  }

  /** The project of this name, made on first use with login {@code <name>-client}. */
  public EmulatedProject project(String name) {
    return projects.getOrCreate(name);
  }

  /** An empty project with a name of its own. */
  public EmulatedProject newProject() {
    return projects.create();
  }

  /** Forgets a project and frees its memory. Calls to it get 401 from now on. */
  public void removeProject(String name) {
    projects.remove(name);
  }

  /** Adds a login with every capability in these projects. */
  public Login addLogin(String clientId, String secret, String... projectNames) {
    return projects.addLogin(clientId, secret, List.of(projectNames));
  }

  /** How the login with this client id must prove who it is. */
  public Registration registration(String clientId) {
    return projects.issuer().registration(clientId);
  }

  /** Shows the observer every later call, in all projects. */
  public void observe(Observer observer) {
    observers.add(observer);
  }

  @Override
  public void close() {
    server.close();
  }
}
