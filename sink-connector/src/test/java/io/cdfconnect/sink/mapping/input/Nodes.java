package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;

/** Gives tests the tree that the sink makes of a converter's value. */
public final class Nodes {
  private Nodes() {}

  public static JsonNode node(Object value) {
    return value instanceof JsonNode tree ? tree : ConnectData.read(null, value);
  }
}
