package io.cdfconnect.it.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Journal;
import io.cdfconnect.it.harness.Stack;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Checks what the connectors sent and the emulator replied against Cognite's OpenAPI document. It
 * takes all connectors to all their endpoints itself, and runs last so as to check the exchanges of
 * every other integration test as well.
 */
@Order(Integer.MAX_VALUE)
@EnabledIfSystemProperty(
    named = Journal.OPENAPI,
    matches = ".+",
    disabledReason = ContractIT.SKIPPED)
class ContractIT {
  static final String SKIPPED = "needs -Dcdf.openapi=<path of Cognite's OpenAPI document>";

  private static final List<String> ENDPOINTS =
      List.of(
          "GET /token/inspect",
          "POST /extpipes/runs",
          "POST /datasets/byids",
          "GET /timeseries",
          "POST /timeseries",
          "POST /timeseries/byids",
          "POST /timeseries/list",
          "POST /timeseries/aggregate",
          "POST /timeseries/data",
          "POST /timeseries/data/delete",
          "POST /timeseries/data/list",
          "POST /timeseries/subscriptions",
          "POST /timeseries/subscriptions/byids",
          "POST /timeseries/subscriptions/update",
          "GET /timeseries/subscriptions/members",
          "POST /timeseries/subscriptions/data/list",
          "POST /models/spaces/byids",
          "POST /models/containers/byids",
          "POST /models/views/byids",
          "POST /models/instances",
          "POST /models/instances/byids",
          "POST /models/instances/delete",
          "POST /models/instances/sync",
          "GET /streams/*",
          "POST /streams/*/records",
          "POST /streams/*/records/upsert",
          "POST /streams/*/records/delete",
          "POST /streams/*/records/sync",
          "POST /events",
          "POST /events/update",
          "POST /events/delete",
          "POST /events/list",
          "POST /events/aggregate",
          "POST /assets/byids",
          "POST /assets/list",
          "POST /assets/aggregate",
          "POST /files/list",
          "POST /files/aggregate",
          "POST /sequences/list",
          "POST /sequences/aggregate",
          "GET /raw/dbs/*/tables/*/cursors",
          "GET /raw/dbs/*/tables/*/rows",
          "POST /raw/dbs/*/tables/*/rows",
          "POST /raw/dbs/*/tables/*/rows/delete");

  /** Only the long Sparkplug test reaches this, when it needs a birth that is not in memory. */
  private static final String RAW_ROW = "GET /raw/dbs/*/tables/*/rows/*";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void everyEndpointIsCalledAndAnsweredAsTheDocumentSays() throws IOException {
    new Tour(stack).run();
    stack
        .await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(() -> assertThat(endpointsSeen()).containsAll(ENDPOINTS));
    assertThat(endpointsSeen())
        .as("a new endpoint needs a place in this test")
        .filteredOn(endpoint -> !endpoint.equals(RAW_ROW))
        .isSubsetOf(ENDPOINTS);

    OpenApi document = OpenApi.load();
    List<Journal.Entry> exchanges = stack.journal().entries();
    System.out.printf(
        "Checking %d exchanges on %d endpoints%n", exchanges.size(), ENDPOINTS.size());
    assertThat(
            exchanges.stream()
                .filter(each -> each.reply() != null)
                .map(each -> each.reply().status()))
        .contains(400, 403, 409, 503);
    assertThat(exchanges.stream().flatMap(each -> document.violations(each).stream())).isEmpty();
  }

  private Set<String> endpointsSeen() {
    return stack.journal().entries().stream()
        .map(Journal.Entry::endpoint)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
