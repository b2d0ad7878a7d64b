package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.CoreModel;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.ViewId;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Probes of writing and syncing instances. */
final class InstanceProbes {
  private static final String ONE_PHASE = "onePhase";
  private static final String TWO_PHASE = "twoPhase";
  private static final String DELETED = "{'exists':{'property':['node','deletedTime']}}";
  private static final String ALL = "{'matchAll':{}}";
  private static final int NODES = 12;
  private static final int PAGE = 5;
  private static final Pattern READ_ONLY = Pattern.compile("(?i)read.?only");
  private static final List<String> CORE_VIEWS =
      List.of(
          "CogniteAsset",
          "CogniteEquipment",
          "CogniteActivity",
          "CogniteFile",
          "CogniteTimeSeries");

  private InstanceProbes() {}

  static Verdict readOnlyProperties(Workspace cdf) {
    ProbeSpace space = ProbeSpace.create(cdf);
    int written = 0;
    for (String name : CORE_VIEWS) {
      ViewId view = new ViewId(CoreModel.ASSET.space(), name, "v1");
      ObjectNode values = Json.object();
      for (Property property :
          new ModelsApi(cdf.client).definitions(List.of(view)).get(0).properties()) {
        if (!property.readOnly()) {
          values.set(property.identifier(), sample(property));
        }
      }
      CdfError error = space.tryWrite(space.node(name, view, values)).orElse(null);
      if (error != null) {
        String evidence = "A write to " + name + " got " + error;
        return READ_ONLY.matcher(error.message()).find()
            ? Verdict.refuted(evidence)
            : Verdict.notTestable(evidence);
      }
      written += values.size();
    }
    return Verdict.held(
        "CDF took all %d other properties of %s."
            .formatted(written, String.join(", ", CORE_VIEWS)));
  }

  /** A relation is written as null, so that the probe links to nothing of the user's. */
  private static JsonNode sample(Property property) {
    if (property.list()) {
      return Json.array();
    }
    return switch (property.type()) {
      case TEXT -> TextNode.valueOf("probe");
      case BOOLEAN -> BooleanNode.FALSE;
      case TIMESTAMP -> TextNode.valueOf("2026-01-01T00:00:00.000Z");
      case ENUM ->
          TextNode.valueOf(
              property.enumValues().contains("numeric")
                  ? "numeric"
                  : property.enumValues().iterator().next());
      default -> NullNode.getInstance();
    };
  }

  static Verdict conflictPasses(Workspace cdf) {
    ProbeSpace space = ProbeSpace.createWithView(cdf);
    space.write(space.node("a", space.view, json("{'unique':'taken'}")));
    return space
        .tryWrite(space.node("b", space.view, json("{'unique':'taken'}")))
        .map(
            error ->
                Verdict.of(
                    error.status() == 400,
                    "A broken uniqueness constraint got "
                        + error
                        + ". Other conflicts cannot be provoked."))
        .orElseGet(
            () -> Verdict.notTestable("CDF did not yet enforce the new uniqueness constraint."));
  }

  static Verdict deletedFilter(Workspace cdf) {
    ProbeSpace space = ProbeSpace.createWithView(cdf);
    space.writeTag("a", "kept");
    String filter = "{'or':[%s,%s]}".formatted(space.tagIs("other"), DELETED);
    return unlessRefused(
        () -> {
          String cursor = space.sync(filter, ONE_PHASE, null, NODES).nextCursor();
          space.delete("a");
          boolean seen =
              cdf.await(() -> hasTombstone(space.sync(filter, ONE_PHASE, cursor, NODES)));
          return Verdict.of(
              seen,
              seen
                  ? "The filter let a deleted node through."
                  : "The deleted node did not come " + cdf.inTime() + ".");
        });
  }

  static Verdict backfillDeletedFilter(Workspace cdf) {
    ProbeSpace space = ProbeSpace.createWithView(cdf);
    space.writeTag("a", "wanted");
    space.delete("a");
    String filter = space.tagIs("wanted");
    return unlessRefused(
        () -> {
          if (!cdf.await(() -> hasTombstone(space.sync(filter, TWO_PHASE, null, NODES)))) {
            return Verdict.refuted("No backfill held the deleted node " + cdf.inTime() + ".");
          }
          String cursor = space.sync(filter, TWO_PHASE, null, NODES).nextCursor();
          space.sync("{'or':[%s,%s]}".formatted(filter, DELETED), TWO_PHASE, cursor, NODES);
          return Verdict.held(
              "The backfill held the deleted node, and its cursor took a wider filter.");
        });
  }

  static Verdict syncOrder(Workspace cdf) {
    ProbeSpace space = ProbeSpace.createWithView(cdf);
    List.of("a", "c", "b").forEach(node -> space.writeTag(node, "first"));
    space.writeTag("a", "second");
    Supplier<JsonNode> page = () -> space.sync(ALL, ONE_PHASE, null, NODES).items();
    cdf.require("the last change", () -> page.get().findValuesAsText("tag").contains("second"));
    List<String> order =
        page.get().valueStream().map(node -> node.path("externalId").asText()).toList();
    return Verdict.of(
        order.equals(List.of("c", "b", "a")),
        "Nodes last changed in the order [c, b, a] came as " + order + ". Records were not tried.");
  }

  static Verdict syncShortPage(Workspace cdf) {
    ProbeSpace space = ProbeSpace.createWithView(cdf);
    IntStream.range(0, NODES).forEach(i -> space.writeTag("n" + i, "any"));
    cdf.require(
        "the new nodes", () -> space.sync(ALL, ONE_PHASE, null, 2 * NODES).items().size() == NODES);
    int seen = 0;
    SyncPage page = null;
    do {
      page = space.sync(ALL, ONE_PHASE, page == null ? null : page.nextCursor(), PAGE);
      seen += page.items().size();
    } while (page.more() && seen <= NODES);
    return Verdict.of(
        seen >= NODES, "The first short page came after %d of %d nodes.".formatted(seen, NODES));
  }

  private static boolean hasTombstone(SyncPage page) {
    return page.items().valueStream().anyMatch(node -> node.hasNonNull("deletedTime"));
  }

  /** A refused filter or cursor refutes the assumption, but a timeout says nothing. */
  private static Verdict unlessRefused(Supplier<Verdict> test) {
    try {
      return test.get();
    } catch (RefusedException e) {
      String message = String.valueOf(e.getMessage());
      return e.error().status() == 408 ? Verdict.notTestable(message) : Verdict.refuted(message);
    }
  }
}
