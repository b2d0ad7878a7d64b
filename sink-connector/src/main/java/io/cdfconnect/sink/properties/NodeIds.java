package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.mapping.Convert;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Origin;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads and writes references to nodes: a relation's target, an edge's ends, a type. */
public final class NodeIds {
  public static final int MAX_EXTERNAL_ID = 256;

  private NodeIds() {}

  /** Whether the value is an object of {@code space} and {@code externalId} and nothing else. */
  public static boolean isReference(@Nullable Object value) {
    return Fields.count(value) == 2
        && !Fields.isAbsent(Fields.get(value, "space"))
        && !Fields.isAbsent(Fields.get(value, "externalId"));
  }

  /** Reads {@code {space, externalId}}, or a bare external id in {@code ownSpace}. */
  public static InstanceId read(@Nullable Object value, String ownSpace, Origin origin) {
    if (isReference(value)) {
      Object space = Fields.get(value, "space");
      if (!(space instanceof String text)
          || !(text.equals(ownSpace) || Identifiers.isSpace(text))) {
        throw origin.refuse(space, Identifiers.SPACE_RULE + " as its space");
      }
      return new InstanceId(
          text, Convert.id(Fields.get(value, "externalId"), origin, MAX_EXTERNAL_ID));
    }
    boolean bare =
        Fields.isObject(value)
            ? Fields.count(value) == 1 && Fields.isAbsent(Fields.get(value, "space"))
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
