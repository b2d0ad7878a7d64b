package io.cdfconnect.cli.probe;

import static io.cdfconnect.cli.probe.Workspace.items;
import static io.cdfconnect.cli.probe.Workspace.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.ViewId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A probe's own space, with the definitions and nodes in it. */
final class ProbeSpace {
  private static final String NODES = "/models/instances";

  private final Workspace cdf;

  /** Its view and its container have the text properties {@code tag} and {@code unique}. */
  final ViewId view;

  ProbeSpace(Workspace cdf) {
    this.cdf = cdf;
    this.view = new ViewId(cdf.name, "Probe", "v1");
  }

  static ProbeSpace create(Workspace cdf) {
    String space = items("{'space':'%s'}".formatted(cdf.name));
    cdf.create("a space", "/models/spaces", space, space);
    return new ProbeSpace(cdf);
  }

  static ProbeSpace createWithView(Workspace cdf) {
    ProbeSpace space = create(cdf);
    String id = "'space':'%s','externalId':'Probe'".formatted(cdf.name);
    cdf.create(
        "a container",
        "/models/containers",
        items(
            """
            {%s,'usedFor':'node',
             'properties':{'tag':{'type':{'type':'text','maxTextSize':100}},'unique':{'type':{'type':'text','maxTextSize':100}}},
             'constraints':{'unique':{'constraintType':'uniqueness','properties':['unique']}},
             'indexes':{'tag':{'indexType':'btree','properties':['tag'],'cursorable':true}}}
            """
                .formatted(id)),
        items("{" + id + "}"));
    String mapping =
        "'%1$s':{'container':{'type':'container',%2$s},'containerPropertyIdentifier':'%1$s'}";
    cdf.create(
        "a view",
        "/models/views",
        items(
            "{%s,'version':'v1','properties':{%s,%s}}"
                .formatted(id, mapping.formatted("tag", id), mapping.formatted("unique", id))),
        items(space.view.toJson().toString()));
    return space;
  }

  ObjectNode id(String node) {
    return new InstanceId(cdf.name, node).toJson().put("instanceType", "node");
  }

  /** A node as a write holds it. */
  ObjectNode node(String node, ViewId through, JsonNode properties) {
    ObjectNode item = id(node);
    item.putArray("sources")
        .addObject()
        .<ObjectNode>set("source", through.toReference())
        .set("properties", properties);
    return item;
  }

  /** Writes a node, and returns CDF's refusal of it, if any. */
  Optional<CdfError> tryWrite(ObjectNode node) {
    return cdf.creating(
        "a node in the space",
        NODES,
        items(id(node.path("externalId").asText()).toString()),
        () -> cdf.refusalOf(NODES, items(node.toString())));
  }

  void write(ObjectNode node) {
    tryWrite(node)
        .ifPresent(
            error -> {
              throw new Probe.NotTestable("CDF refused the probe's node with " + error);
            });
  }

  void writeTag(String node, String tag) {
    write(node(node, view, Json.object().put("tag", tag)));
  }

  void delete(String node) {
    cdf.post(NODES + "/delete", items(id(node).toString()));
  }

  /** Reads a page of this space's changes that pass a filter, as the instances source does. */
  SyncPage sync(String filter, String mode, @Nullable String cursor, int limit) {
    cdf.requireRunning();
    JsonNode inSpace =
        json(
            "{'and':[{'equals':{'property':['node','space'],'value':'%s'}},{'hasData':[%s]},%s]}"
                .formatted(cdf.name, view.toReference(), filter));
    return new InstancesApi(cdf.client)
        .sync(new InstancesApi.Sync(InstanceType.NODE, view, inSpace, mode), cursor, limit, false);
  }

  String tagIs(String tag) {
    return "{'equals':{'property':['%s','Probe/v1','tag'],'value':'%s'}}".formatted(cdf.name, tag);
  }
}
