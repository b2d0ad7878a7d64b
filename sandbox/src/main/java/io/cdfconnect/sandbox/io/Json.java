package io.cdfconnect.sandbox.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;

/** JSON text to trees and back. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new SandboxException("Not JSON: " + text, e);
    }
  }

  /** Writes maps, lists, records, scalars and trees. */
  public static String text(Object value) {
    return MAPPER.valueToTree(value).toString();
  }
}
