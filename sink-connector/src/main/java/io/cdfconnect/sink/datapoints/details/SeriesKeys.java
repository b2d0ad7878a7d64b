package io.cdfconnect.sink.datapoints.details;

import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.model.CoreModel;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The keys that describe a series which the sink creates. */
public final class SeriesKeys {
  private static final String PREFIX = "cdf.series.";
  static final String NAME = PREFIX + "name";
  static final String DESCRIPTION = PREFIX + "description";
  static final String UNIT = PREFIX + "unit";
  static final String UNIT_EXTERNAL_ID = PREFIX + "unit.external.id";
  static final String IS_STEP = PREFIX + "is.step";
  static final String ASSET = PREFIX + "asset";
  public static final String VIEW = PREFIX + "view";
  public static final String METADATA_PREFIX = PREFIX + "metadata.";
  public static final String PROPERTY_PREFIX = PREFIX + "property.";

  private SeriesKeys() {}

  public static void define(KeyGroup group) {
    define(
        group,
        NAME,
        "Name",
        "A new series' name, such as ${item.tag}. Without it, the sink takes the external id.");
    define(group, DESCRIPTION, "Description", "A new series' description.");
    define(
        group,
        UNIT,
        "Unit",
        "A new series' unit as free text, which is a node's sourceUnit. Without it, the sink takes the unit that a"
            + " named cdf.input.format gives.");
    define(
        group,
        UNIT_EXTERNAL_ID,
        "Unit in the catalog",
        "Links a new numeric series to a unit of CDF's catalog, such as temperature:deg_c.");
    define(
        group,
        IS_STEP,
        "Step series",
        "Whether a new series keeps each value until the next one: true or false.");
    define(
        group,
        ASSET,
        "Asset",
        "The external id of the asset to link a new series to. For an instance id it names"
            + " CogniteAsset nodes, in the series' space unless written as assets:${item.pump}.");
    group
        .key(VIEW, ConfigDef.Type.STRING, "View")
        .define(
            "The view to write a new series' node through, as space:externalId/version. It must"
                + " extend CogniteTimeSeries. `cdf.series.property.<name>` sets one of its"
                + " properties, and `cdf.series.metadata.<name>` a classic series' metadata.");
  }

  private static void define(KeyGroup group, String key, String displayName, String help) {
    group
        .key(key, ConfigDef.Type.STRING, displayName)
        .check(Template.WIDE_ROW_VALIDATOR)
        .define(help);
  }

  /** The text of every template that is set, by its key. */
  public static SortedMap<String, String> templates(AbstractConfig config) {
    SortedMap<String, String> texts = given(config, PREFIX);
    texts.remove(VIEW);
    return texts;
  }

  /** The keys with this beginning that are set, and their texts. */
  static SortedMap<String, String> given(AbstractConfig config, String prefix) {
    SortedMap<String, String> texts = new TreeMap<>();
    config
        .originalsWithPrefix(prefix, false)
        .forEach(
            (key, text) -> {
              if (text != null && !text.toString().isBlank()) {
                texts.put(key, text.toString().strip());
              }
            });
    return texts;
  }

  static ViewId view(AbstractConfig config) {
    String text = given(config, PREFIX).get(VIEW);
    try {
      return text == null ? CoreModel.TIME_SERIES : ViewId.parse(text);
    } catch (IllegalArgumentException e) {
      throw new KeyException(VIEW, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Refuses keys that could have no effect.
   *
   * @param created whether the sink creates series at all
   * @param classicOnly whether no series can be named by instance id
   */
  public static void checkCombinations(
      AbstractConfig config, boolean created, boolean classicOnly, Findings findings) {
    findings.check(VIEW, () -> view(config));
    for (Map.Entry<String, String> entry : given(config, PREFIX).entrySet()) {
      String key = entry.getKey();
      if (!created) {
        findings.add(
            key,
            key
                + " applies only to series that the sink creates, and with this config it creates none.");
      } else if (classicOnly && (key.equals(VIEW) || key.startsWith(PROPERTY_PREFIX))) {
        findings.add(
            key,
            key + " applies only to series named by instance id. Set " + MappingKeys.SPACE + ".");
      } else if (hasSpace(config) && key.startsWith(METADATA_PREFIX)) {
        findings.add(
            key,
            "Only classic series have metadata. For a node, use " + PROPERTY_PREFIX + "<name>.");
      } else {
        findings.check(key, () -> checkTemplate(key, entry.getValue()));
      }
    }
  }

  /** What the links need, beyond the right to create series. */
  public static List<Capability> capabilities(AbstractConfig config, boolean classicOnly) {
    return classicOnly && templates(config).containsKey(ASSET)
        ? List.of(ListedResource.ASSETS.read())
        : List.of();
  }

  private static boolean hasSpace(AbstractConfig config) {
    return MappingKeys.template(config, MappingKeys.SPACE) != null;
  }

  private static void checkTemplate(String key, String text) {
    boolean constant = Template.compile(key, text).isConstant();
    if (constant && key.equals(IS_STEP) && Convert.boolOrNull(TextNode.valueOf(text)) == null) {
      throw new KeyException(
          key, key + " must be true, false, or a template such as ${item.step}.");
    }
  }
}
