package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.io.IOException;

/** Reads and writes references to nodes: a relation's target, an edge's ends, a type. */
public final class NodeIds {
  public static final int MAX_EXTERNAL_ID = 256;

  private NodeIds() {}

  /** Whether the value is an object of {@code space} and {@code externalId} and nothing else. */
  public static boolean isReference(JsonNode value) {
    return value.size() == 2
        && !Fields.get(value, "space").isMissingNode()
        && !Fields.get(value, "externalId").isMissingNode();
  }

  /** Reads {@code {space, externalId}}, or a bare external id in {@code ownSpace}. */
  public static InstanceId read(JsonNode value, String ownSpace, Origin origin) {
    if (isReference(value)) {
      JsonNode space = Fields.get(value, "space");
      String text = space.textValue();
      if (text == null || !(text.equals(ownSpace) || Identifiers.isSpace(text))) {
        throw origin.refuse(space, Identifiers.SPACE_RULE + " as its space");
      }
      return new InstanceId(
          text, Convert.id(Fields.get(value, "externalId"), origin, MAX_EXTERNAL_ID));
    }
    boolean bare =
        value.isObject()
            ? value.size() == 1 && Fields.get(value, "space").isMissingNode()
            : Fields.isGiven(value);
    if (!bare) {
      throw origin.refuse(value, "a node, as {space, externalId} or as an external id");
    }
    return new InstanceId(ownSpace, Convert.id(value, origin, MAX_EXTERNAL_ID));
  }

  public static void write(JsonGenerator json, InstanceId id) throws IOException {
    json.writeStartObject();
    writeFields(json, id);
    json.writeEndObject();
  }

  /** Writes the id into an object that is open. */
  public static void writeFields(JsonGenerator json, InstanceId id) throws IOException {
    json.writeStringField("space", id.space());
    json.writeStringField("externalId", id.externalId());
  }
}
