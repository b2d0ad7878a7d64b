package io.cdfconnect.sink.properties;

import static io.cdfconnect.sink.properties.PropertyKeys.PROPERTIES;
import static io.cdfconnect.sink.properties.PropertyKeys.PROPERTY_PREFIX;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.properties.PropertyIndex.Fit;
import io.cdfconnect.sink.properties.PropertyMapper.Mode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** Matches an item's fields and the config's templates to one reading of the definitions. */
final class FieldMatcher {
  private static final Origin ITEM = new Origin("${item}", PROPERTIES);
  private static final Origin SHAPE = new Origin("properties", PROPERTIES);

  private final Mode mode;
  private final PropertyIndex index;
  private final @Nullable Template container;
  private final @Nullable Template externalId;
  private final List<PropertyTemplate> templates;
  private final BiPredicate<Item, String> identifies;

  /** {@code identifies} says whether a field gave the item's identity, and so is not unknown. */
  FieldMatcher(
      AbstractConfig config,
      List<Definition> definitions,
      Mode mode,
      BiPredicate<Item, String> identifies) {
    this.mode = mode;
    this.index = new PropertyIndex(definitions);
    this.container = MappingKeys.template(config, PROPERTIES);
    this.externalId = MappingKeys.template(config, MappingKeys.EXTERNAL_ID);
    this.templates =
        PropertyKeys.propertyTemplates(config).entrySet().stream()
            .map(entry -> PropertyTemplate.of(entry.getKey(), entry.getValue(), index))
            .toList();
    this.identifies = identifies;
  }

  /** The item's shape if it is a message of the instances or records source, else null. */
  private static @Nullable SourceShape sourceShape(Item item) {
    // The first test spares ordinary items the two slower ones.
    if (!item.data().has("properties")) {
      return null;
    }
    if (SourceShape.INSTANCE.matches(item)) {
      return SourceShape.INSTANCE;
    }
    return SourceShape.RECORD.matches(item) ? SourceShape.RECORD : null;
  }

  PropertyIndex index() {
    return index;
  }

  /**
   * Assigns the item's values. What is left over in the result are the unknown fields.
   *
   * @param taken a field of the item that the target reads for itself, if any
   */
  Assignment match(Item item, @Nullable String taken, Consumer<String> doubts) {
    JsonNode fields = fieldsOf(item);
    // Among nested properties, a field of that name is ordinary data.
    String skipped = item.is(fields) ? taken : null;
    Assignment assignment = new Assignment(index, doubts);
    fields.forEachEntry(
        (name, value) -> {
          if (skipped == null || !Fields.selects(fields, skipped, name)) {
            assignment.field(name, value);
          }
        });
    for (PropertyTemplate template : templates) {
      assignment.template(template, item);
    }
    if (!assignment.leftOver().isEmpty()) {
      siftLeftOver(assignment, item, fields, doubts);
    }
    return assignment;
  }

  /** The fields that a transform has added beside a source's {@code properties}, and none reads. */
  List<String> addedFields(Item item) {
    SourceShape shape = container == null ? sourceShape(item) : null;
    return shape == null
        ? List.of()
        : shape.addedFields(item).stream()
            .filter(name -> !isMapped(item, item, name) && !identifies.test(item, name))
            .toList();
  }

  /** Whether the item's own fields meet the properties, and a property has this name. */
  boolean claims(Item item, String field) {
    return container == null
        && sourceShape(item) == null
        && index.find(field, unused -> {}).fit() != Fit.NONE;
  }

  private JsonNode fieldsOf(Item item) {
    if (container != null) {
      JsonNode found = container.find(item);
      return mode == Mode.PATCH && item.leavesUnchanged(found, container.origin())
          ? Fields.ABSENT
          : object(Convert.parsed(found, container.origin()), container.origin());
    }
    if (sourceShape(item) != null) {
      JsonNode properties = Convert.parsed(item.get("properties"), SHAPE);
      return properties.isNull() ? properties : object(properties, SHAPE);
    }
    // A scalar or a list has no fields, but a template can take it whole.
    return item.data().isObject() || isReadByTemplate(item)
        ? item.data()
        : object(item.data(), ITEM);
  }

  private boolean isReadByTemplate(Item item) {
    boolean isId = externalId != null && externalId.readsValue(item);
    return templates.stream().anyMatch(property -> isId || property.template().readsValue(item));
  }

  private static JsonNode object(JsonNode value, Origin origin) {
    if (!value.isObject()) {
      throw origin.refuse(value, "an object whose fields are the properties");
    }
    return value;
  }

  private void siftLeftOver(
      Assignment assignment, Item item, JsonNode fields, Consumer<String> doubts) {
    Item within = item.is(fields) ? item : item.withData(fields);
    boolean anyMet = assignment.anyFieldMet();
    List<String> leftOver = assignment.leftOver();
    for (Iterator<String> names = leftOver.iterator(); names.hasNext(); ) {
      String name = names.next();
      boolean mapped = isMapped(item, within, name);
      anyMet |= mapped;
      if (mapped || identifies.test(within, name)) {
        names.remove();
      } else {
        doubts.accept(name);
        if (index.find(name, doubts).fit() == Fit.AMBIGUOUS) {
          throw new BadMessageException(
              "Field %s %s. Map it with %s<name>."
                  .formatted(Excerpt.of(name), index.explain(name), PROPERTY_PREFIX));
        }
      }
    }
    if (!anyMet && !leftOver.isEmpty()) {
      throw new BadMessageException(
          "No field of the item, %s, matches a property of %s. Set %s to where the properties are, or map each with %s<name>."
              .formatted(Excerpt.of(fields), index, PROPERTIES, PROPERTY_PREFIX));
    }
  }

  private boolean isMapped(Item item, Item within, String field) {
    for (PropertyTemplate property : templates) {
      Template template = property.template();
      if (template.uses(within, field) || within.is(template.peek(item))) {
        return true;
      }
    }
    return false;
  }
}
