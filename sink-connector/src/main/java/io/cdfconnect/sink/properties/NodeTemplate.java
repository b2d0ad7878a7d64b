package io.cdfconnect.sink.properties;

import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.sink.mapping.Debezium;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Item;
import io.cdfconnect.sink.mapping.Template;
import java.util.List;
import java.util.Map;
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
  public @Nullable Object find(Item item) {
    return inSpace(template.find(item));
  }

  private @Nullable Object inSpace(@Nullable Object value) {
    if (space == null || value == null || Fields.isAbsent(value) || Debezium.isUnavailable(value)) {
      return value;
    }
    return value instanceof List<?> list
        ? list.stream().map(this::inSpace).toList()
        : Map.of("space", space, "externalId", value);
  }
}
