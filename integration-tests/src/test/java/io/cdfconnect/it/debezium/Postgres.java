package io.cdfconnect.it.debezium;

import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.process.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;

/** A PostgreSQL cluster of a test's own, on loopback and in a temporary folder. */
final class Postgres implements AutoCloseable {
  static final String DATABASE = "postgres";

  private static final String OWNER = "postgres";
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** PostgreSQL refuses to run as root. */
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  /** Stops the server when standard input ends, which it does however this JVM dies. */
  private static final String TETHER = "\"$@\" & read -r unused; kill -QUIT $!; wait";

  final int port = Ports.free();
  final String password = UUID.randomUUID().toString();

  private final Path folder = Files.createTempDirectory("cdf-postgres");
  private final Process server;

  Postgres() throws IOException {
    if (IS_ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(OWNER));
    }
    Tool.run(
        asOwner(
            program("initdb"),
            "--pgdata=data",
            "--username=" + OWNER,
            "--pwfile=" + Disk.write(folder.resolve("password"), password),
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--no-locale",
            "--no-sync"));
    Path log = folder.resolve("server.log");
    server =
        asOwner(
                "sh",
                "-c",
                TETHER,
                "sh",
                program("postgres"),
                "-Ddata",
                "--port=" + port,
                "--listen_addresses=" + Ports.LOOPBACK,
                "--unix_socket_directories=",
                "--wal_level=logical",
                "--timezone=UTC",
                "--fsync=off")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Wait.until(
        "PostgreSQL to start (see " + log + ")",
        () -> Disk.read(log).contains("ready to accept connections"));
  }

  /** Runs statements as one transaction, and returns what the last one selects. */
  String run(String sql) {
    return psql("--command=" + sql);
  }

  /** Runs a script, which can use {@link #password} as the variable of that name. */
  void run(Path script) {
    psql("--set=password=" + password, "--file=" + script);
  }

  @Override
  public void close() throws IOException {
    server.getOutputStream().close();
    Wait.until("PostgreSQL to stop", () -> !server.isAlive());
    Disk.delete(folder);
  }

  private String psql(String... arguments) {
    ProcessBuilder psql =
        new ProcessBuilder(
            program("psql"),
            "--host=" + Ports.LOOPBACK,
            "--port=" + port,
            "--username=" + OWNER,
            "--dbname=" + DATABASE,
            "--no-psqlrc",
            "--quiet",
            "--tuples-only",
            "--no-align",
            "--set=ON_ERROR_STOP=1");
    psql.command().addAll(List.of(arguments));
    // The user's own settings, such as PGHOSTADDR, must not lead to another server.
    psql.environment().keySet().removeIf(name -> name.startsWith("PG"));
    psql.environment().put("PGPASSWORD", password);
    return Tool.run(psql).strip();
  }

  private ProcessBuilder asOwner(String... command) {
    List<String> line = new ArrayList<>();
    if (IS_ROOT) {
      line.addAll(List.of("setpriv", "--reuid=" + OWNER, "--regid=" + OWNER, "--init-groups"));
    }
    line.addAll(List.of(command));
    return new ProcessBuilder(line).directory(folder.toFile());
  }

  /** Debian keeps the server's programs off the PATH. */
  private static String program(String name) {
    List<Path> versions =
        Files.isDirectory(DEBIAN_VERSIONS) ? Disk.list(DEBIAN_VERSIONS) : List.of();
    return versions.stream()
        .filter(version -> Files.exists(version.resolve("bin/initdb")))
        .max(Comparator.naturalOrder())
        .map(version -> version.resolve("bin").resolve(name).toString())
        .orElse(name);
  }
}
