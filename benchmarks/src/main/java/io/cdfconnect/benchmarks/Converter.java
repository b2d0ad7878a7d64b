package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.client.ConnectorConfig;

/** How a sink's worker reads message values. */
enum Converter {
  JSON("org.apache.kafka.connect.json.JsonConverter"),
  BYTES("org.apache.kafka.connect.converters.ByteArrayConverter"),
  TEXT("org.apache.kafka.connect.storage.StringConverter");

  private final String className;

  Converter(String className) {
    this.className = className;
  }

  ConnectorConfig applyTo(ConnectorConfig sink) {
    return sink.without("value.converter")
        .with("value.converter", className)
        .with("value.converter.schemas.enable", false);
  }

  String simpleName() {
    return className.substring(className.lastIndexOf('.') + 1);
  }
}
