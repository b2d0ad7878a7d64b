package io.cdfconnect.common.api.project;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import java.util.List;

/** Run reports, by which CDF watches over the programs that feed it. */
public record ExtractionPipelinesApi(CdfClient client) {
  private static final int MAX_MESSAGE = 1000;

  public void seen(String pipeline, String message) {
    report(pipeline, "seen", message);
  }

  public void failure(String pipeline, String message) {
    report(pipeline, "failure", message);
  }

  private void report(String pipeline, String status, String message) {
    ObjectNode run =
        Json.object()
            .put("externalId", pipeline)
            .put("status", status)
            .put("message", Text.shorten(message, MAX_MESSAGE));
    client.send(
        CdfRequest.post("/extpipes/runs")
            .json(Json.items(List.of(run)))
            .needing(Capability.write("extractionrunsAcl"), Capability.read("datasetsAcl")));
  }
}
