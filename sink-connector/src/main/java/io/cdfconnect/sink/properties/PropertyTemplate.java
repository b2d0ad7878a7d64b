package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.properties.PropertyIndex.Fit;
import io.cdfconnect.sink.properties.PropertyIndex.Match;
import io.cdfconnect.sink.properties.PropertyIndex.Slot;
import java.util.List;

/** One {@code cdf.property.<name>}, and the properties that it sets. */
record PropertyTemplate(List<Slot> slots, Template template, NodeTemplate asNode) {

  /** Throws a {@link KeyException} if the key names no property. */
  static PropertyTemplate of(String key, String text, PropertyIndex index) {
    String name = key.substring(PropertyKeys.PROPERTY_PREFIX.length());
    Match match = index.find(name, unused -> {});
    if (match.fit() == Fit.NONE || match.fit() == Fit.AMBIGUOUS) {
      throw new KeyException(key, Text.quote(name) + " " + index.explain(name));
    }
    if (match.slots().stream().anyMatch(slot -> slot.property().readOnly())) {
      throw new KeyException(key, Text.quote(name) + " is a property that only CDF may write.");
    }
    return new PropertyTemplate(
        match.slots(), Template.compile(key, text), NodeTemplate.compile(key, text));
  }

  JsonNode find(Item item, Slot slot) {
    return slot.property().type() == PropertyType.DIRECT ? asNode.find(item) : template.find(item);
  }
}
