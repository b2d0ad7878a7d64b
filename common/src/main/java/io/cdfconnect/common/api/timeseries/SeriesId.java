package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.text.Text;
import java.util.ArrayList;
import java.util.List;

/** One of the three ways to name a time series. */
public sealed interface SeriesId {

  ObjectNode toJson();

  /** Every name that an object in a reply from CDF gives a series. */
  static List<SeriesId> allOf(JsonNode json) {
    List<SeriesId> ids = new ArrayList<>(2);
    if (json.hasNonNull("id")) {
      ids.add(new Internal(json.path("id").asLong()));
    }
    if (json.hasNonNull("externalId")) {
      ids.add(new External(json.path("externalId").asText()));
    }
    if (json.hasNonNull("instanceId")) {
      ids.add(new Instance(InstanceId.of(json.path("instanceId"))));
    }
    return ids;
  }

  /** CDF's numeric id, which holds in one project only. */
  record Internal(long id) implements SeriesId {
    @Override
    public ObjectNode toJson() {
      return Json.object().put("id", id);
    }

    @Override
    public String toString() {
      return "with id " + id;
    }
  }

  /** A classic series' external id. */
  record External(String externalId) implements SeriesId {
    @Override
    public ObjectNode toJson() {
      return Json.object().put("externalId", externalId);
    }

    @Override
    public String toString() {
      return Text.quote(externalId);
    }
  }

  /** The node of a series in a data model. */
  record Instance(InstanceId node) implements SeriesId {
    @Override
    public ObjectNode toJson() {
      return Json.object().set("instanceId", node.toJson());
    }

    @Override
    public String toString() {
      return Text.quote(node.externalId()) + " in space " + node.space();
    }
  }
}
