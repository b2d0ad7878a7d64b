package io.cdfconnect.sandbox.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** A child JVM, tied to this one by {@link Tether}, with its output appended to a log. */
public final class JavaProcess {
  private static final Path JDK_TOOLS = Path.of(System.getProperty("java.home"), "bin");

  private final Process process;
  private final Path folder;

  private JavaProcess(Process process, Path folder) {
    this.process = process;
    this.folder = folder;
  }

  /** Starts the command in a folder of its own. A later start in that folder continues the log. */
  public static JavaProcess start(JavaCommand command, Path folder) {
    try {
      Files.createDirectories(folder);
      List<String> line = new ArrayList<>();
      line.add(JDK_TOOLS.resolve("java").toString());
      if (command.flags().stream().noneMatch(flag -> flag.matches("-XX:\\+Use\\w+GC"))) {
        line.add("-XX:+UseSerialGC");
      }
      line.add("-Djava.net.preferIPv4Stack=true");
      // Compression libraries are unpacked there, and a killed JVM leaves them behind.
      line.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
      line.addAll(command.flags());
      line.add("-cp");
      line.add(
          Stream.concat(command.classpath().stream(), Stream.of(writeTetherJar(folder)))
              .map(Path::toString)
              .collect(joining(File.pathSeparator)));
      line.add(Tether.class.getName());
      line.add(command.mainClass());
      line.addAll(command.arguments());
      ProcessBuilder builder =
          new ProcessBuilder(line)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(logIn(folder).toFile()));
      // A real project's credentials in the user's shell must not reach the sandbox.
      builder.environment().keySet().removeIf(name -> name.startsWith("CDF_"));
      builder.environment().putAll(command.environment());
      return new JavaProcess(builder.start(), folder);
    } catch (IOException e) {
      throw new SandboxException("Could not start " + command.mainClass(), e);
    }
  }

  private static Path writeTetherJar(Path folder) throws IOException {
    Path jar = folder.resolve("tether.jar");
    String entry = Tether.class.getName().replace('.', '/') + ".class";
    try (InputStream bytes = Objects.requireNonNull(Tether.class.getResourceAsStream("/" + entry));
        JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry(entry));
      bytes.transferTo(out);
    }
    return jar;
  }

  private static Path logIn(Path folder) {
    return folder.resolve("output.log");
  }

  public Log log() {
    return new Log(logIn(folder));
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** User and system time of all threads since this start. */
  public Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow(() -> failure("has no CPU time to read"));
  }

  /** Waits for the condition, and gives up at once if the process ends first. */
  public void await(String what, BooleanSupplier condition) {
    Wait.until(
        what + " (see " + log().file() + ")",
        () -> {
          if (!process.isAlive()) {
            throw failure("ended with code " + process.exitValue());
          }
          return condition.getAsBoolean();
        });
  }

  /** Waits for a tool to finish, and fails unless it succeeded. */
  public void awaitSuccess() {
    Wait.until(folder.getFileName() + " to finish", () -> !process.isAlive());
    if (process.exitValue() != 0) {
      throw failure("ended with code " + process.exitValue());
    }
  }

  /** As kill -9: no shutdown hook runs, and nothing is flushed or committed. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** As a plain kill: waits for the process to shut itself down. */
  public void terminate() {
    // Process.destroy() would also close the tether's pipe, which halts the child.
    process.toHandle().destroy();
    Wait.until(folder.getFileName() + " to shut down", () -> !process.isAlive());
  }

  /** Runs the JDK's jcmd on the process, as in {@code jcmd("JFR.start", "duration=10s")}. */
  public String jcmd(String... command) {
    List<String> line = new ArrayList<>();
    line.addAll(List.of(JDK_TOOLS.resolve("jcmd").toString(), Long.toString(pid())));
    line.addAll(List.of(command));
    return Tool.run(new ProcessBuilder(line));
  }

  /**
   * The attributes of the MBeans that match a pattern, by MBean name and then attribute name. A
   * composite attribute is flattened, as in {@code HeapMemoryUsage.used}.
   */
  public synchronized Map<String, Map<String, String>> mbeans(String pattern) {
    Path reply = folder.resolve("mbeans.properties");
    try {
      Files.deleteIfExists(reply);
      process
          .getOutputStream()
          .write((new ObjectName(pattern) + "\t" + reply + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException | MalformedObjectNameException e) {
      throw new SandboxException("Could not ask for the MBeans " + pattern, e);
    }
    await("the MBeans " + pattern, () -> Files.exists(reply));
    Map<String, Map<String, String>> beans = new TreeMap<>();
    Disk.parseProperties(Disk.read(reply))
        .forEach(
            (key, value) -> {
              String[] names = key.split("\t", 2);
              beans.computeIfAbsent(names[0], bean -> new TreeMap<>()).put(names[1], value);
            });
    return beans;
  }

  private SandboxException failure(String what) {
    return new SandboxException(
        "%s %s. The end of %s:%n%s"
            .formatted(folder.getFileName(), what, log().file(), log().tail(30)));
  }
}
