package io.cdfconnect.emulator.files;

import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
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

/** Writes, reads and lists the metadata of files. There is no content, and lists have no sort. */
public final class FilesApi {
  private static final Budget CRUD = new Budget("files", 160, 120, 0, 0);
  private static final Budget ANALYTICAL = new Budget("files list", 0, 23, 0, 0);
  private static final ObjectRule FIELDS =
      object()
          .optional("externalId", Rules.EXTERNAL_ID)
          .required("name", text(256))
          .optional("directory", text(512))
          .optional("source", text(128))
          .optional("mimeType", text(256))
          .optional("metadata", metadata(10_240, 10_240))
          .optional("assetIds", array(Rules.ID, 1, 1000))
          .optional("dataSetId", Rules.ID)
          .optional("sourceCreatedTime", Rules.EPOCH)
          .optional("sourceModifiedTime", Rules.EPOCH)
          .optional("securityCategories", array(Rules.ID, 0, 100))
          .optional("labels", References.LABELS)
          .optional("geoLocation", Rules.ANY_OBJECT);

  private FilesApi() {}

  /** Adds the endpoints, and returns the store behind them. */
  public static ResourceStore register(
      Routes routes, ProjectContext context, References references) {
    ResourceStore store = new ResourceStore(context, "Files not found");
    ResourceType type =
        new ResourceType(store, FIELDS, items -> prepare(items, references))
            .fixed("name")
            .withInstanceIds();
    Criteria criteria =
        new Criteria(references)
            .exact(text(256), "name", "mimeType", "source")
            .exact(bool(), "uploaded")
            .prefix("directoryPrefix", "directory")
            .range("uploadedTime", "sourceCreatedTime", "sourceModifiedTime")
            .assets(references, "assetIds", 100)
            .labels();
    ResourceApi api = new ResourceApi(context, type, "filesAcl");
    // Cognite's JavaScript SDK ends this path with a slash.
    for (String path : List.of("/files", "/files/")) {
      routes.post(path, request -> create(api, request)).needs("filesAcl:WRITE").within(CRUD);
    }
    api.registerWithoutCreate(routes, "/files", CRUD);
    new ListApi(context, store, "filesAcl", criteria, null).register(routes, "/files", ANALYTICAL);
    return store;
  }

  /** Unlike other resources, a file is created alone and without an envelope. */
  private static Reply create(ResourceApi api, Request request) {
    ObjectNode file = api.create(request, List.of(request.json(FIELDS))).get(0).fields();
    return Reply.json(201, file.put("uploadUrl", "about:blank"));
  }

  private static void prepare(List<ObjectNode> items, References references) {
    references.check(items);
    items.forEach(file -> file.put("uploaded", false));
  }
}
