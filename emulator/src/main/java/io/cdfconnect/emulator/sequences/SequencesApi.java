package io.cdfconnect.emulator.sequences;

import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.resources.AdvancedFilters;
import io.cdfconnect.emulator.resources.Criteria;
import io.cdfconnect.emulator.resources.ListApi;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import java.util.List;

/** Writes, reads and lists sequences and their columns. There are no rows. */
public final class SequencesApi {
  private static final ObjectRule DESCRIBED =
      object()
          .optional("name", text(255))
          .optional("description", text(1000))
          .optional("metadata", metadata(10_000, 10_000));
  private static final Rule COLUMN =
      DESCRIBED
          .required("externalId", text(255))
          .optional("valueType", oneOfTexts("STRING", "DOUBLE", "LONG"));
  private static final ObjectRule FIELDS =
      DESCRIBED
          .optional("externalId", Rules.EXTERNAL_ID)
          .optional("assetId", Rules.ID)
          .optional("dataSetId", Rules.ID)
          .required("columns", array(COLUMN, 1, 400));

  private SequencesApi() {}

  /** Adds the endpoints, and returns the store behind them. */
  public static ResourceStore register(
      Routes routes, ProjectContext context, References references) {
    ResourceStore store = new ResourceStore(context, "Sequences not found");
    ResourceType type =
        new ResourceType(store, FIELDS, items -> prepare(items, references, context))
            .fixed("columns");
    Criteria criteria =
        new Criteria(references).exact(text(255), "name").assets(references, "assetId", 100);
    FilterLanguage<JsonNode> language = AdvancedFilters.over(100, "name", "assetId").withSearch();
    new ResourceApi(context, type, "sequencesAcl")
        .register(routes, "/sequences", Budget.UNDOCUMENTED);
    new ListApi(context, store, "sequencesAcl", criteria, language)
        .register(routes, "/sequences", Budget.UNDOCUMENTED);
    return store;
  }

  private static void prepare(
      List<ObjectNode> items, References references, ProjectContext context) {
    references.check(items);
    JsonNode now = LongNode.valueOf(context.now());
    for (ObjectNode sequence : items) {
      for (JsonNode each : sequence.path("columns")) {
        ObjectNode column = (ObjectNode) each;
        column.putIfAbsent("id", LongNode.valueOf(context.nextId()));
        column.putIfAbsent("valueType", TextNode.valueOf("DOUBLE"));
        column.putIfAbsent("createdTime", now);
        column.putIfAbsent("lastUpdatedTime", now);
      }
    }
  }
}
