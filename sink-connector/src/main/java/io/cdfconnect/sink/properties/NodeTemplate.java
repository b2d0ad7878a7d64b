package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.UnavailableValue;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import org.jspecify.annotations.Nullable;

/**
 * A template that names a node. Its own text may begin with a space, as in {@code
 * assets:${item.site}}; a colon that comes from the data is always part of the external id.
 */
public record NodeTemplate(@Nullable String space, Template template) {

  public static NodeTemplate compile(String key, String text) {
    int colon = text.indexOf(':');
    return colon > 0 && colon < text.length() - 1 && Identifiers.isSpace(text.substring(0, colon))
        ? new NodeTemplate(
            text.substring(0, colon), Template.compile(key, text.substring(colon + 1)))
        : new NodeTemplate(null, Template.compile(key, text));
  }

  /** The value for an item, in a form that {@link NodeIds} reads. */
  public JsonNode find(Item item) {
    return inSpace(template.find(item));
  }

  private JsonNode inSpace(JsonNode value) {
    if (space == null || !Fields.isGiven(value) || UnavailableValue.is(value)) {
      return value;
    }
    return value.isArray()
        ? Json.array().addAll(value.valueStream().map(this::inSpace).toList())
        : Json.object().put("space", space).set("externalId", value);
  }
}
