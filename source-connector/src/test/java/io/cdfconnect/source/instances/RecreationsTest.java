package io.cdfconnect.source.instances;

import static io.cdfconnect.source.properties.ModelSource.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecreationsTest {
  @Test
  void aDeleteNeverFollowsTheLiveSelfWhetherThatIsInThePageOrNot() {
    JsonNode page =
        Json.array()
            .addAll(List.of(live("a"), live("b"), deleted("a"), deleted("gone"), deleted("back")));

    List<JsonNode> settled =
        Recreations.settle(
            page,
            asked -> {
              assertThat(asked).extracting(InstanceId::externalId).containsExactly("gone", "back");
              return Set.of(new InstanceId("plant", "back"));
            });

    assertThat(settled).containsExactly(deleted("a"), live("a"), live("b"), deleted("gone"));
  }

  private static JsonNode live(String id) {
    return json("{'space':'plant','externalId':'%s'}".formatted(id));
  }

  private static JsonNode deleted(String id) {
    return json("{'space':'plant','externalId':'%s','deletedTime':1}".formatted(id));
  }
}
