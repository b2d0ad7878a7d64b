package io.cdfconnect.sink.datapoints.status;

import io.cdfconnect.sink.mapping.convert.Fields;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The names of all OPC UA status codes. */
final class StatusNames {
  private static final Map<String, Status> BY_NAME = new HashMap<>();
  private static final Map<Long, String> BY_CODE = new HashMap<>();

  static {
    Properties table = new Properties();
    try (InputStream in = StatusNames.class.getResourceAsStream("status-codes.properties")) {
      table.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (String name : table.stringPropertyNames()) {
      Status status = Status.of(Long.parseLong(table.getProperty(name), 16) << 16);
      BY_NAME.put(name, status);
      BY_NAME.put(Fields.fold(name), status);
      BY_CODE.put(status.code(), name);
    }
  }

  private StatusNames() {}

  /** Finds a name in any letter case, with or without underscores and spaces. */
  static @Nullable Status find(String name) {
    Status exact = BY_NAME.get(name);
    return exact != null ? exact : BY_NAME.get(Fields.fold(name.replace(" ", "")));
  }

  static Status get(String name) {
    return Objects.requireNonNull(find(name), name);
  }

  static String nameOf(long code) {
    return BY_CODE.getOrDefault(code, "0x%08X".formatted(code));
  }
}
