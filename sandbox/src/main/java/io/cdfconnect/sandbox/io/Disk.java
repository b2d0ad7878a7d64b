package io.cdfconnect.sandbox.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** File operations whose failure the sandbox cannot recover from. */
public final class Disk {
  private Disk() {}

  private interface Operation<T> {
    T run() throws IOException;
  }

  private static <T> T unchecked(Operation<T> operation) {
    try {
      return operation.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    return unchecked(() -> Files.readString(file));
  }

  /** Writes the file, and any folders that lead to it. */
  public static Path write(Path file, String text) {
    return unchecked(() -> Files.writeString(withParents(file), text));
  }

  public static Map<String, String> parseProperties(String text) {
    return unchecked(
        () -> {
          Properties properties = new Properties();
          properties.load(new StringReader(text));
          Map<String, String> values = new TreeMap<>();
          properties.forEach((key, value) -> values.put(key.toString(), value.toString()));
          return values;
        });
  }

  public static Path writeProperties(Path file, Map<String, String> values) {
    Properties properties = new Properties();
    properties.putAll(values);
    return unchecked(
        () -> {
          try (OutputStream out = Files.newOutputStream(withParents(file))) {
            properties.store(out, null);
          }
          return file;
        });
  }

  /** A folder's entries in order of name; none if it does not exist. */
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    return unchecked(
        () -> {
          try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
          }
        });
  }

  /** Copies a file, or the files under a folder. */
  public static void copy(Path from, Path to) {
    for (Path path : walk(from)) {
      if (Files.isRegularFile(path)) {
        unchecked(
            () -> Files.copy(path, withParents(to.resolve(from.relativize(path).toString()))));
      }
    }
  }

  public static void unzip(Path zip, Path to) {
    unchecked(
        () -> {
          try (FileSystem entries = FileSystems.newFileSystem(zip)) {
            copy(entries.getPath("/"), to);
          }
          return to;
        });
  }

  /** Deletes a file or a whole folder, if it exists. */
  public static void delete(Path root) {
    if (Files.exists(root)) {
      walk(root).stream()
          .sorted(Comparator.reverseOrder())
          .forEach(path -> unchecked(() -> Files.deleteIfExists(path)));
    }
  }

  private static List<Path> walk(Path root) {
    return unchecked(
        () -> {
          try (Stream<Path> paths = Files.walk(root)) {
            return paths.toList();
          }
        });
  }

  private static Path withParents(Path file) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    return file;
  }
}
