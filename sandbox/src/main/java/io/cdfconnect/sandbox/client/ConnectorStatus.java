package io.cdfconnect.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What Connect says of a connector and its tasks. */
public record ConnectorStatus(State connector, List<State> tasks) {

  /** The trace is empty unless the state is FAILED. */
  public record State(String state, String worker, String trace) {
    static State of(JsonNode json) {
      return new State(
          json.path("state").asText(),
          json.path("worker_id").asText(),
          json.path("trace").asText());
    }
  }

  static ConnectorStatus of(JsonNode json) {
    return new ConnectorStatus(
        State.of(json.path("connector")), json.path("tasks").valueStream().map(State::of).toList());
  }

  /** Whether it has tasks, and they and the connector are all in this state. */
  public boolean isAll(String state) {
    return !tasks.isEmpty() && all().allMatch(part -> part.state().equals(state));
  }

  /** The stack trace of the connector, or of the first task, that has failed. */
  public Optional<String> failure() {
    return all().filter(part -> part.state().equals("FAILED")).map(State::trace).findFirst();
  }

  /** The connector's state, and then those of its tasks. */
  public Stream<State> all() {
    return Stream.concat(Stream.of(connector), tasks.stream());
  }
}
