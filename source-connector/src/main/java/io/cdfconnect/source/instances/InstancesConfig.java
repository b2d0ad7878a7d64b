package io.cdfconnect.source.instances;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.feed.Start;
import io.cdfconnect.source.properties.SyncFilters;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * Declares and reads the config keys that only the instances source has, and builds the sync query
 * from them.
 */
record InstancesConfig(AbstractConfig config) {
  static final String VIEWS = "cdf.views";
  static final String SPACES = "cdf.spaces";
  private static final String SYNC_MODE = "cdf.sync.mode";

  static void define(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "Instances");
    group
        .key(VIEWS, ConfigDef.Type.LIST, "Views")
        .required()
        .check(ModelKeys.VIEW_ID)
        .define("The views to follow, which are shared out among the tasks.");
    group
        .choice(ModelKeys.INSTANCE_TYPE, "Instance type", InstanceType.NODE)
        .define("Whether to read the views' nodes or their edges.");
    group
        .key(SPACES, ConfigDef.Type.LIST, "Spaces")
        .byDefault(List.of())
        .check(new Parsed("space ids", Identifiers::space))
        .define("Reads only instances in these spaces. Changing them counts as a gap.");
    group
        .key(SYNC_MODE, ConfigDef.Type.STRING, "Sync mode")
        .byDefault(SyncMode.ONE_PHASE.cdfName())
        .oneOf(new Choices(SyncMode.cdfNames()))
        .define(
            "How CDF delivers what exists at the start. onePhase suits whole spaces. twoPhase suits a view in a large project, or a `cdf.filter` on indexed properties. noBackfill leaves out what exists, as `cdf.start=latest` does. If the key is not set and the first onePhase read keeps timing out, the task changes to twoPhase.");
  }

  void checkCombinations(Findings findings) {
    if (SourceKeys.start(config) instanceof Start.Ago) {
      findings.add(
          SourceKeys.START, "CDF cannot sync instances from a given time; use earliest or latest");
    }
  }

  List<ViewId> views() {
    return config.getList(VIEWS).stream().map(ViewId::parse).distinct().toList();
  }

  InstanceType type() {
    return Choices.get(config, ModelKeys.INSTANCE_TYPE, InstanceType.class);
  }

  List<String> spaces() {
    return config.getList(SPACES).stream().distinct().sorted().toList();
  }

  SyncMode mode() {
    return SyncMode.named(config.getString(SYNC_MODE));
  }

  boolean isModeSet() {
    return config.originals().containsKey(SYNC_MODE);
  }

  /** Throws a {@link KeyException} for a view that would stay silent for ever. */
  void requireReadable(Definition view) {
    if (!view.holds(type())) {
      throw new KeyException(
          view.holdsRecords() ? VIEWS : ModelKeys.INSTANCE_TYPE,
          "the " + view.describeUse() + ", so it has no " + type().cdfName() + "s to read");
    }
  }

  /**
   * Builds the sync query.
   *
   * @param backfilling whether this is the first phase of two. It needs an index, which the "or"
   *     that lets deletes pass would rule out. The second phase delivers the deletes.
   */
  InstancesApi.Sync sync(ViewId view, SyncMode mode, boolean backfilling) {
    List<JsonNode> clauses = new ArrayList<>(List.of(SyncFilters.hasData(List.of(view))));
    if (!spaces().isEmpty()) {
      ObjectNode in = on("space");
      spaces().forEach(in.putArray("values")::add);
      clauses.add(SyncFilters.of("in", in));
    }
    JsonNode deleted = SyncFilters.of("exists", on("deletedTime"));
    SourceKeys.filter(config)
        .map(filter -> backfilling ? List.of(filter) : SyncFilters.keepingDeletes(filter, deleted))
        .ifPresent(clauses::addAll);
    return new InstancesApi.Sync(type(), view, SyncFilters.and(clauses), mode.cdfName());
  }

  private ObjectNode on(String baseProperty) {
    return Json.object().set("property", Json.array().add(type().cdfName()).add(baseProperty));
  }
}
