package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import java.util.List;
import java.util.function.Function;

/** Pages through a list that is short enough to be built whole for each call. */
public final class SmallList {
  private SmallList() {}

  /** The query parameters of such a list. */
  public static ObjectRule parameters(int maxLimit) {
    return object().optional("limit", integer(1, maxLimit)).optional("cursor", Rules.ANY_TEXT);
  }

  public static ObjectNode page(
      ProjectContext context,
      Request request,
      JsonNode query,
      int defaultLimit,
      List<? extends JsonNode> all) {
    return page(context, request, query, defaultLimit, all, item -> item);
  }

  public static <T> ObjectNode page(
      ProjectContext context,
      Request request,
      JsonNode query,
      int defaultLimit,
      List<T> all,
      Function<T, JsonNode> render) {
    long start =
        query.has("cursor")
            ? Cursors.decode(request.path(), query.path("cursor").asText(), 1)[0]
            : 0;
    int size = context.pageSize(request, query.path("limit").asInt(defaultLimit));
    List<JsonNode> found = all.stream().skip(Math.max(0, start)).limit(size).map(render).toList();
    request.countItems(found.size());
    ObjectNode page = Json.envelope(found);
    if (start + size < all.size()) {
      page.put("nextCursor", Cursors.encode(request.path(), start + size));
    }
    return page;
  }
}
