package io.cdfconnect.common.model;

/** What one value of a property is. Whether the property is a list of them is separate. */
public enum PropertyType {
  TEXT,
  BOOLEAN,
  INT32,
  INT64,
  FLOAT32,
  FLOAT64,
  TIMESTAMP,
  DATE,
  JSON,
  ENUM,
  /** A direct relation: the id of a node. */
  DIRECT,
  /** The external id of a classic time series, file or sequence. */
  RESOURCE,
  /** A type newer than this code. Its values travel as JSON text, so that none is dropped. */
  OTHER;

  static PropertyType named(String cdfName) {
    return switch (cdfName) {
      case "text" -> TEXT;
      case "boolean" -> BOOLEAN;
      case "int32" -> INT32;
      case "int64" -> INT64;
      case "float32" -> FLOAT32;
      case "float64" -> FLOAT64;
      case "timestamp" -> TIMESTAMP;
      case "date" -> DATE;
      case "json" -> JSON;
      case "enum" -> ENUM;
      case "direct" -> DIRECT;
      case "timeseries", "file", "sequence" -> RESOURCE;
      default -> OTHER;
    };
  }
}
