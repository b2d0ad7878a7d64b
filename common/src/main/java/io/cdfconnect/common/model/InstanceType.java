package io.cdfconnect.common.model;

import java.util.Optional;

/** Nodes and edges have separate id spaces, so the type is part of an instance's identity. */
public enum InstanceType {
  NODE("node"),
  EDGE("edge");

  private final String cdfName;

  InstanceType(String cdfName) {
    this.cdfName = cdfName;
  }

  /** Reads {@code node} or {@code edge}, in any letter case. */
  public static Optional<InstanceType> named(String text) {
    if (NODE.cdfName.equalsIgnoreCase(text)) {
      return Optional.of(NODE);
    }
    return EDGE.cdfName.equalsIgnoreCase(text) ? Optional.of(EDGE) : Optional.empty();
  }

  public String cdfName() {
    return cdfName;
  }
}
