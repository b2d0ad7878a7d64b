package io.cdfconnect.cli.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.common.json.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads the keys of a file. An error never quotes the file, since it may hold secrets. */
public final class ConfigFiles {
  /** An opening brace, after any byte-order mark and the NUL bytes of UTF-16. */
  private static final Pattern JSON_START = Pattern.compile("[\\s\\x00\\xBB-\\xFF]*[{\\[]");

  private ConfigFiles() {}

  /** Takes Connect's REST JSON, with or without its wrapper, and Java properties. */
  public static Map<String, String> read(Path file) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      return JSON_START.matcher(new String(bytes, ISO_8859_1)).lookingAt()
          ? json(file, bytes)
          : properties(file, bytes);
    } catch (JsonProcessingException e) {
      JsonLocation at = Objects.requireNonNullElse(e.getLocation(), JsonLocation.NA);
      throw new WrongCallException(
          "%s is not valid JSON: see line %d, column %d."
              .formatted(file, at.getLineNr(), at.getColumnNr()));
    } catch (IOException e) {
      throw WrongCallException.unreadable(file, e);
    }
  }

  private static Map<String, String> json(Path file, byte[] bytes) throws IOException {
    JsonNode root =
        Json.MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(bytes);
    Map<String, String> keys = new LinkedHashMap<>();
    (root.path("config").isObject() ? root.path("config") : root)
        .forEachEntry(
            (key, value) -> {
              if (value.isContainerNode()) {
                throw new WrongCallException(
                    "In %s, the value of %s must be a string.".formatted(file, key));
              }
              if (!value.isNull()) {
                keys.put(key, value.asText());
              }
            });
    if (root.hasNonNull("name")) {
      keys.putIfAbsent("name", root.path("name").asText());
    }
    return keys;
  }

  /** A worker reads such a file as ISO 8859-1, so this does too. */
  private static Map<String, String> properties(Path file, byte[] bytes) throws IOException {
    Properties properties = new Properties();
    try {
      properties.load(new ByteArrayInputStream(bytes));
    } catch (IllegalArgumentException e) {
      throw new WrongCallException(file + " is not a valid properties file: " + e.getMessage());
    }
    Map<String, String> keys = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> keys.put(key, properties.getProperty(key)));
    return keys;
  }
}
