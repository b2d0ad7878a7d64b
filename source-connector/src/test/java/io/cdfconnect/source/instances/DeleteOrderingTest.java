package io.cdfconnect.source.instances;

import static io.cdfconnect.source.properties.ModelSource.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeleteOrderingTest {
  private static final long NEWEST_SENT = 10;

  private final List<InstanceId> asked = new ArrayList<>();

  @Test
  void aDeleteGoesBeforeTheLiveSelfInItsPageAndOthersKeepTheirPlaces() {
    assertThat(order(List.of(), live("a", 12), live("b", 12), deleted("a", 5), deleted("c", 11)))
        .containsExactly(deleted("a", 5), live("a", 12), live("b", 12), deleted("c", 11));
    assertThat(asked).isEmpty();
  }

  @Test
  void aDeleteIsLeftOutOnlyIfTheLiveSelfMayHaveBeenSent() {
    List<JsonNode> inCdf = List.of(live("sent", 10), live("coming", 11));

    assertThat(order(inCdf, deleted("sent", 9), deleted("coming", 9), deleted("gone", 9)))
        .containsExactly(deleted("coming", 9), deleted("gone", 9));
  }

  private List<JsonNode> order(List<JsonNode> inCdf, JsonNode... page) {
    return DeleteOrdering.order(
        Json.array().addAll(List.of(page)),
        NEWEST_SENT,
        ids -> {
          asked.addAll(ids);
          return inCdf;
        });
  }

  private static JsonNode live(String id, long time) {
    return json("{'space':'plant','externalId':'%s','lastUpdatedTime':%d}".formatted(id, time));
  }

  private static JsonNode deleted(String id, long time) {
    return json("{'space':'plant','externalId':'%s','deletedTime':%d}".formatted(id, time));
  }
}
