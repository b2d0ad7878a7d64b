package io.cdfconnect.emulator.datasets;

import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.Criteria;
import io.cdfconnect.emulator.resources.ListApi;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import java.util.List;

/** Creates, looks up and lists data sets. */
public final class DataSetsApi {
  private static final ObjectRule FIELDS =
      object()
          .optional("externalId", Rules.EXTERNAL_ID)
          .optional("name", text(1, 50))
          .optional("description", text(1, 500))
          .optional("metadata", metadata(10_240, 10_240))
          .optional("writeProtected", bool());

  private DataSetsApi() {}

  public static void register(Routes routes, ProjectContext context, References references) {
    ResourceStore store = references.dataSets();
    ResourceType type = new ResourceType(store, FIELDS, DataSetsApi::prepare);
    ResourceApi api = new ResourceApi(context, type, "datasetsAcl");
    routes.post("/datasets", request -> api.create(request, 10, 200)).needs("datasetsAcl:WRITE");
    routes.post("/datasets/byids", api::byIds).needs("datasetsAcl:READ");
    Criteria criteria = new Criteria(references).exact(bool(), "writeProtected");
    new ListApi(context, store, "datasetsAcl", criteria, null)
        .register(routes, "/datasets", Budget.UNDOCUMENTED);
  }

  private static void prepare(List<ObjectNode> items) {
    items.forEach(item -> item.put("writeProtected", item.path("writeProtected").asBoolean()));
  }
}
