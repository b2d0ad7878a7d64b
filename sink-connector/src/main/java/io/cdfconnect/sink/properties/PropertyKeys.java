package io.cdfconnect.sink.properties;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The keys that the records and instances sinks share. */
public final class PropertyKeys {
  public static final String PROPERTY_PREFIX = "cdf.property.";
  public static final String WRITE_MODE = "cdf.write.mode";
  static final String PROPERTIES = "cdf.properties";

  /** The most views and containers that one item may write to. */
  public static final int MAX_SOURCES = 100;

  private PropertyKeys() {}

  /** {@code externalIdHelp} says where the external id comes from when no template does. */
  public static void define(ConfigDef def, String externalIdHelp) {
    MappingKeys.defineTemplate(
        def,
        MappingKeys.SPACE,
        "Space",
        "The space to write to. Without it, the item's `space`, else the key's.");
    MappingKeys.defineTemplate(def, MappingKeys.EXTERNAL_ID, "External id", externalIdHelp);
    MappingKeys.defineTemplate(
        def,
        PROPERTIES,
        "Properties",
        "The object whose fields meet the properties by name. Without it, the `properties` of a"
            + " message from one of the sources, else the item. `cdf.property.<name>` sets one"
            + " property from a template of its own.");
    UnknownFields.define(def);
    MappingKeys.defineOnNull(def);
    MappingKeys.defineReading(def);
    MappingKeys.defineTimestamps(def);
  }

  public static void checkCombinations(AbstractConfig config, Findings findings) {
    InputKeys.checkCombinations(config, findings);
    propertyTemplates(config)
        .forEach((key, text) -> findings.check(key, () -> checkTemplate(key, text)));
    findings.check(
        ModelKeys.CONTAINERS, () -> ModelKeys.requireAtMostContainers(config, MAX_SOURCES));
    Optional<String> space = MappingKeys.constantSpace(config);
    if (space.isPresent() && !Identifiers.isSpace(space.get())) {
      findings.add(MappingKeys.SPACE, "expected " + Identifiers.SPACE_RULE);
    }
  }

  /** Checks that each {@code cdf.property.<name>} names a property, and a fixed space exists. */
  public static void checkLive(
      AbstractConfig config, ModelsApi models, List<Definition> definitions, Findings findings) {
    PropertyIndex index = new PropertyIndex(definitions);
    propertyTemplates(config)
        .forEach((key, text) -> findings.check(key, () -> PropertyTemplate.of(key, text, index)));
    MappingKeys.constantSpace(config).ifPresent(space -> checkSpace(space, models, findings));
  }

  /** Routes mostly share their space, so it is looked up once. */
  private static void checkSpace(String space, ModelsApi models, Findings findings) {
    Supplier<String> lookup =
        () -> {
          models.requireSpace(space);
          return space;
        };
    findings.check(MappingKeys.SPACE, () -> findings.once(String.class, "space " + space, lookup));
  }

  /** The text of each {@code cdf.property.<name>}, by its whole key. */
  static Map<String, String> propertyTemplates(AbstractConfig config) {
    Map<String, String> templates = new TreeMap<>();
    config
        .originalsWithPrefix(PROPERTY_PREFIX, false)
        .forEach((key, text) -> templates.put(key, text == null ? "" : text.toString()));
    return templates;
  }

  private static void checkTemplate(String key, String text) {
    if (text.isEmpty()) {
      throw new KeyException(key, "expected a value or a template, such as ${item.name}");
    }
    Template.VALIDATOR.ensureValid(key, text);
  }
}
