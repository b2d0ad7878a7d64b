package io.cdfconnect.emulator.units;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import java.util.ArrayList;
import java.util.List;

/** Lists and looks up units. Every login of the project may do so. */
public final class UnitsApi {
  private static final Rule BY_IDS =
      items(object().required("externalId", Rules.EXTERNAL_ID), 1000)
          .optional("ignoreUnknownIds", bool());

  private UnitsApi() {}

  public static void register(Routes routes) {
    routes.get("/units", request -> reply(Unit.CATALOG));
    routes.post("/units/byids", UnitsApi::byIds);
  }

  private static Reply byIds(Request request) {
    JsonNode body = request.json(BY_IDS);
    List<Unit> found = new ArrayList<>();
    List<JsonNode> missing = new ArrayList<>();
    for (JsonNode item : body.path("items")) {
      Unit.find(item.path("externalId").asText())
          .ifPresentOrElse(found::add, () -> missing.add(item));
    }
    if (!missing.isEmpty() && !body.path("ignoreUnknownIds").asBoolean()) {
      throw badRequest("Units not found").with("missing", missing);
    }
    return reply(found);
  }

  private static Reply reply(List<Unit> units) {
    return Reply.ok(Json.envelope(units.stream().map(Unit::toJson).toList()));
  }
}
