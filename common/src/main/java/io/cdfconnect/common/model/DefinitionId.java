package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names a view or a container: what CDF calls the "source" of a group of properties. */
public sealed interface DefinitionId permits ContainerId, ViewId {

  String space();

  String externalId();

  /** {@code view} or {@code container}. */
  String kind();

  /** The id as the {@code byids} endpoints take it. */
  ObjectNode toJson();

  /** This definition's values in an instance or record from CDF; a missing node if it has none. */
  JsonNode valuesIn(JsonNode item);

  /** The id as {@code sources} and {@code hasData} take it. */
  default ObjectNode toReference() {
    return toJson().put("type", kind());
  }
}
