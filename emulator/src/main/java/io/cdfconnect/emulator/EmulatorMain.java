package io.cdfconnect.emulator;

import io.cdfconnect.emulator.api.Json;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;

/** Runs the emulator as a program, until it is stopped. */
public final class EmulatorMain {
  private static final String USAGE =
      """
      Options:
        --port N            8090; 0 takes a free one
        --bind ADDRESS      loopback; for use inside a container only, since the control
                            interface has no login
        --project A[,B...]  demo
        --client-id ID      a login for all of these projects, besides each project's own
        --client-secret S   its secret; or set CDF_CLIENT_SECRET
        --limits LEVEL      off, requests (rate and concurrency) or all (quotas too); off
      """;
  private static final Set<String> OPTIONS =
      Set.of("--port", "--bind", "--project", "--client-id", "--client-secret", "--limits");

  private EmulatorMain() {}

  public static void main(String[] args) throws InterruptedException {
    if (List.of(args).contains("--help")) {
      System.out.print(USAGE);
      return;
    }
    try (CdfEmulator emulator = start(args)) {
      System.out.println(
          "CDF emulator at " + emulator.baseUrl() + ", tokens from " + emulator.tokenUrl());
      new CountDownLatch(1).await();
    } catch (IllegalArgumentException | UncheckedIOException e) {
      System.err.println(e.getMessage());
      System.err.print(USAGE);
      System.exit(2);
    }
  }

  static CdfEmulator start(String... args) {
    Map<String, String> options = parse(args);
    String clientId = options.get("--client-id");
    String secret =
        options.getOrDefault(
            "--client-secret", System.getenv().getOrDefault("CDF_CLIENT_SECRET", ""));
    if (clientId != null && secret.isEmpty()) {
      throw new IllegalArgumentException("--client-id needs --client-secret or CDF_CLIENT_SECRET");
    }
    String limits = options.getOrDefault("--limits", "off");
    if (!Set.of("off", "requests", "all").contains(limits)) {
      throw new IllegalArgumentException(
          "--limits must be off, requests or all, not '" + limits + "'");
    }
    String[] projects = options.getOrDefault("--project", "demo").split(",", -1);
    CdfEmulator emulator = CdfEmulator.start(address(options));
    for (String project : projects) {
      JsonControls.applySettings(emulator.project(project), Json.newObject().put("limits", limits));
    }
    if (clientId != null) {
      emulator.addLogin(clientId, secret, projects);
    }
    return emulator;
  }

  private static Map<String, String> parse(String[] args) {
    Map<String, String> options = new HashMap<>();
    for (int i = 0; i < args.length; i += 2) {
      if (!OPTIONS.contains(args[i])) {
        throw new IllegalArgumentException("Unknown option " + args[i]);
      }
      if (i + 1 == args.length) {
        throw new IllegalArgumentException(args[i] + " needs a value");
      }
      options.put(args[i], args[i + 1]);
    }
    return options;
  }

  private static InetSocketAddress address(Map<String, String> options) {
    String port = options.getOrDefault("--port", "8090");
    if (!port.matches("\\d{1,5}")) {
      throw new IllegalArgumentException("--port must be a number, not '" + port + "'");
    }
    String bind = options.get("--bind");
    try {
      InetAddress host =
          bind == null ? InetAddress.getLoopbackAddress() : InetAddress.getAllByName(bind)[0];
      return new InetSocketAddress(host, Integer.parseInt(port));
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("--bind names no known address: " + bind, e);
    }
  }
}
