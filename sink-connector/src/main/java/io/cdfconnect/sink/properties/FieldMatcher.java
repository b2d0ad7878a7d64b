package io.cdfconnect.sink.properties;

import static io.cdfconnect.sink.properties.PropertyKeys.PROPERTIES;
import static io.cdfconnect.sink.properties.PropertyKeys.PROPERTY_PREFIX;

import io.cdfconnect.common.model.Definition;
import io.cdfconnect.sink.mapping.Convert;
import io.cdfconnect.sink.mapping.Debezium;
import io.cdfconnect.sink.mapping.Excerpt;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Item;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.Template;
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

  /** Whether the item is a message of the instances or records source. */
  static boolean isSourceShape(Item item) {
    // The first test spares ordinary items the two slower ones.
    return !Fields.isAbsent(Fields.exact(item.data(), "properties"))
        && (SourceShape.INSTANCE.matches(item) || SourceShape.RECORD.matches(item));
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
    Object fields = fieldsOf(item);
    // Among nested properties, a field of that name is ordinary data.
    String skipped = fields == item.data() ? taken : null;
    Assignment assignment = new Assignment(index, doubts);
    Fields.forEach(
        fields,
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

  /** Whether the item's own fields meet the properties, and a property has this name. */
  boolean claims(Item item, String field) {
    return container == null
        && !isSourceShape(item)
        && index.find(field, unused -> {}).fit() != Fit.NONE;
  }

  private @Nullable Object fieldsOf(Item item) {
    if (container != null) {
      Object found = container.find(item);
      return mode == Mode.PATCH && Debezium.isUnavailable(found)
          ? null
          : object(Convert.parsed(found, container.origin()), container.origin());
    }
    if (isSourceShape(item)) {
      Object properties = Convert.parsed(item.get("properties"), SHAPE);
      return properties == null ? null : object(properties, SHAPE);
    }
    // A scalar or a list has no fields, but a template can take it whole.
    return Fields.isObject(item.data()) || isReadByTemplate(item)
        ? item.data()
        : object(item.data(), ITEM);
  }

  private boolean isReadByTemplate(Item item) {
    boolean isId = externalId != null && externalId.readsValue(item);
    return templates.stream().anyMatch(property -> isId || property.template().readsValue(item));
  }

  private static @Nullable Object object(@Nullable Object value, Origin origin) {
    if (!Fields.isObject(value)) {
      throw origin.refuse(value, "an object whose fields are the properties");
    }
    return value;
  }

  private void siftLeftOver(
      Assignment assignment, Item item, @Nullable Object fields, Consumer<String> doubts) {
    Item within = fields == item.data() ? item : item.withData(fields);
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
      if (template.uses(within, field) || template.find(item) == within.data()) {
        return true;
      }
    }
    return false;
  }
}
