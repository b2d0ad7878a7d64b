package io.cdfconnect.sink.instances;

import static io.cdfconnect.common.model.ModelKeys.CONTAINERS;
import static io.cdfconnect.common.model.ModelKeys.INSTANCE_TYPE;
import static java.util.stream.Collectors.joining;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.properties.NodeTemplate;
import io.cdfconnect.sink.properties.PropertyKeys;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The instances sink's own keys. */
record InstancesConfig(AbstractConfig config) {
  static final String TYPE = "cdf.type";
  static final String START_NODE = "cdf.start.node";
  static final String END_NODE = "cdf.end.node";
  static final String VIEW = "cdf.view";
  private static final String AUTO_CREATE = "cdf.auto.create.nodes";

  private enum WriteMode {
    PATCH,
    REPLACE
  }

  static void define(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Instances");
    group
        .key(VIEW, ConfigDef.Type.STRING, "View")
        .importance(ConfigDef.Importance.HIGH)
        .check(new Parsed(ModelKeys.VIEW_ID.form(), InstancesConfig::checkView))
        .define("The view to write through. Set this or `cdf.containers`.");
    ModelKeys.containersKey(group).define("The containers to write to, in place of a view.");
    group
        .choice(PropertyKeys.WRITE_MODE, "Write mode", WriteMode.PATCH)
        .define(
            "patch: a property that the item leaves out keeps its value. replace: it is reset, as"
                + " is every other property of the containers written, in the view or not.");
    group
        .key(INSTANCE_TYPE, ConfigDef.Type.STRING, "Instance type")
        .oneOf(Choices.of(InstanceType.class))
        .define(
            "Without it, the item's `instanceType`, else the key's, else node; or edge if the view"
                + " is for edges alone, or `cdf.start.node` is set.");
    group
        .key(AUTO_CREATE, ConfigDef.Type.BOOLEAN, "Create missing nodes")
        .byDefault(true)
        .define("Whether CDF creates the ends of edges and targets of relations that are missing.");
    PropertyKeys.define(
        def,
        "The instance's external id. Without it, the item's `externalId`, else the key's, else the"
            + " key itself.");
    defineNode(def, TYPE, "Type", "The type of the node or edge", "`type`, if it is a reference");
    defineNode(def, START_NODE, "Start node", "Where an edge starts", "`startNode`");
    defineNode(def, END_NODE, "End node", "Where an edge ends", "`endNode`");
  }

  private static void defineNode(
      ConfigDef def, String key, String name, String what, String field) {
    MappingKeys.defineTemplate(
        def,
        key,
        name,
        what
            + ": an external id in the item's space, or with `<space>:` in front. Without it, the"
            + " item's "
            + field
            + ".");
  }

  void checkCombinations(Findings findings) {
    if (hasView() == !ModelKeys.containers(config).isEmpty()) {
      findings.add(VIEW, "Set either " + VIEW + " or " + CONTAINERS + ", and not both.");
    }
    for (String key : List.of(START_NODE, END_NODE)) {
      if (node(key) != null && instanceType().equals(Optional.of(InstanceType.NODE))) {
        findings.add(key, "only edges have ends, and " + INSTANCE_TYPE + " is node");
      }
    }
  }

  String definitionsKey() {
    return hasView() ? VIEW : CONTAINERS;
  }

  List<? extends DefinitionId> definitionIds() {
    return hasView() ? List.of(ViewId.parse(config.getString(VIEW))) : ModelKeys.containers(config);
  }

  Optional<InstanceType> instanceType() {
    return Optional.ofNullable(config.getString(INSTANCE_TYPE)).flatMap(InstanceType::named);
  }

  @Nullable NodeTemplate node(String key) {
    String text = config.getString(key);
    return text == null || text.isEmpty() ? null : NodeTemplate.compile(key, text);
  }

  InstancesApi.Apply apply() {
    return new InstancesApi.Apply(
        Choices.get(config, PropertyKeys.WRITE_MODE, WriteMode.class) == WriteMode.REPLACE,
        config.getBoolean(AUTO_CREATE));
  }

  /** The instance types that all the definitions hold, nodes first. */
  static List<InstanceType> typesHeld(List<Definition> definitions) {
    return Arrays.stream(InstanceType.values())
        .filter(type -> definitions.stream().allMatch(definition -> definition.holds(type)))
        .toList();
  }

  static String describeUse(List<Definition> definitions) {
    return definitions.stream().map(Definition::describeUse).collect(joining(", the ", "the ", ""));
  }

  /** Throws a {@link KeyException} if no message could be written under this config. */
  void requireWritable(List<Definition> definitions) {
    List<InstanceType> held = typesHeld(definitions);
    if (held.isEmpty()) {
      throw new KeyException(
          definitionsKey(), describeUse(definitions) + ", so no node or edge can be written");
    }
    if (instanceType().filter(type -> !held.contains(type)).isPresent()) {
      throw new KeyException(INSTANCE_TYPE, describeUse(definitions));
    }
    if (!definitions.stream().allMatch(Definition::writable)) {
      throw new KeyException(
          VIEW,
          "the view is not writable, as it leaves out a required property of a container; use"
              + " another, or cdf.containers");
    }
  }

  private boolean hasView() {
    String view = config.getString(VIEW);
    return view != null && !view.isEmpty();
  }

  /** A form sends the key that was not chosen as empty text. */
  private static void checkView(String text) {
    if (!text.isEmpty()) {
      ViewId.parse(text);
    }
  }
}
