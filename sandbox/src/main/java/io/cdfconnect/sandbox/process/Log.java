package io.cdfconnect.sandbox.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.io.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a process has printed, from a position in its log file on. */
public record Log(Path file, long start) {
  private static final int TAIL_BYTES = 256 * 1024;

  public Log(Path file) {
    this(file, 0);
  }

  /**
   * Writes a logging configuration for a Kafka process, and returns the JVM flag that selects it.
   *
   * @param levels by logger name
   */
  public static String configure(Path folder, String rootLevel, Map<String, String> levels) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("log4j.rootLogger", rootLevel + ", out");
    settings.put("log4j.appender.out", "org.apache.log4j.ConsoleAppender");
    settings.put("log4j.appender.out.encoding", "UTF-8");
    settings.put("log4j.appender.out.layout", "org.apache.log4j.PatternLayout");
    settings.put(
        "log4j.appender.out.layout.ConversionPattern",
        "%d{HH:mm:ss.SSS} %p %X{connector.context}%m (%c)%n");
    levels.forEach((logger, level) -> settings.put("log4j.logger." + logger, level));
    return "-Dlog4j.configuration="
        + Disk.writeProperties(folder.resolve("log4j.properties"), settings).toUri();
  }

  /** The same log without what it holds so far. */
  public Log fromNow() {
    return new Log(file, file.toFile().length());
  }

  public String text() {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(start);
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<String> linesWith(String part) {
    return text().lines().filter(line -> line.contains(part)).toList();
  }

  public String tail(int count) {
    long from = Math.max(start, file.toFile().length() - TAIL_BYTES);
    List<String> lines = new Log(file, from).text().lines().toList();
    return String.join("\n", lines.subList(Math.max(0, lines.size() - count), lines.size()));
  }
}
