package io.cdfconnect.cli.check;

import io.cdfconnect.cli.check.StepResult.Status;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Variables;
import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfException;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.validation.LiveCheck;
import io.cdfconnect.common.validation.LiveCheck.Step;
import io.cdfconnect.common.validation.Validation;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Runs a connector's own validation, and says how far it got. */
final class Steps {
  private static final String CONFIG = "config";
  private static final String NETWORK = "network";
  private static final List<String> ALL =
      Stream.concat(Stream.of(CONFIG, NETWORK), Stream.of(Step.values()).map(Steps::nameOf))
          .toList();
  private static final String NOT_SHOWN =
      "CDF shows a login's rights only if it has projectsAcl:LIST and groupsAcl:LIST.";

  private final ConnectorConfig connector;
  private final List<StepResult> results = new CopyOnWriteArrayList<>();
  private @Nullable AbstractConfig reachable;

  private Steps(ConnectorConfig connector) {
    this.connector = connector;
  }

  static Steps take(ConnectorConfig connector) {
    Steps steps = new Steps(connector);
    List<String> faults = steps.untilFault();
    for (String step : ALL.subList(steps.results.size(), ALL.size())) {
      steps.results.add(
          new StepResult(step, faults.isEmpty() ? Status.SKIPPED : Status.FAILED, faults));
      faults = List.of();
    }
    return steps;
  }

  List<StepResult> results() {
    return results;
  }

  /** The parsed config, if its login has reached the project. */
  Optional<AbstractConfig> reachable() {
    return Optional.ofNullable(reachable);
  }

  /** Returns the faults of the first step that has any. */
  private List<String> untilFault() {
    List<String> faults =
        new ArrayList<>(Variables.explainUnset(connector.props(), key -> key.startsWith("cdf.")));
    if (connector.definition() instanceof SinkDefinition
        && connector.get("topics").isPresent() == connector.get("topics.regex").isPresent()) {
      faults.add("A sink needs either topics or topics.regex.");
    }
    if (!faults.isEmpty()) {
      return faults;
    }
    try {
      AbstractConfig config = Validation.parse(connector.definition(), connector.props());
      passed(
          CONFIG,
          true,
          "The keys of " + connector.connector().getClass().getSimpleName() + " are valid.");
      Connection connection = new ConnectionConfig(config).connection();
      reach(connection);
      passed(NETWORK, true, connection.baseUrl() + " answers.");
      return LiveCheck.run(
              connector.definition(), config, (step, confirmed) -> passed(step, confirmed, config))
          .stream()
          .map(
              found ->
                  found.message().contains(found.key())
                      ? found.message()
                      : found.key() + ": " + found.message())
          .toList();
    } catch (ConfigException | CdfException e) {
      return String.valueOf(e.getMessage()).lines().toList();
    }
  }

  /**
   * Calls CDF without the login, so that a fault of the token issuer cannot pass for one of CDF.
   */
  private static void reach(Connection connection) {
    Connection anonymous =
        connection
            .as(new Connection.FixedToken(new Password("none")))
            .impatient(Duration.ofSeconds(6), Duration.ofSeconds(1));
    try (CdfClient client = CdfClient.alone(anonymous, "check")) {
      new AccessApi(client).inspect();
    }
  }

  private void passed(Step step, boolean confirmed, AbstractConfig config) {
    String project = config.getString(ConnectionKeys.PROJECT);
    String needed =
        connector.definition().capabilities(config).stream()
            .map(Capability::toString)
            .distinct()
            .collect(Collectors.joining("; "));
    if (step == Step.PROJECT) {
      reachable = config;
    }
    passed(
        nameOf(step),
        confirmed,
        switch (step) {
          case LOGIN ->
              confirmed
                  ? "CDF knows the login."
                  : "The next step tells whether CDF takes the login. " + NOT_SHOWN;
          case PROJECT ->
              confirmed
                  ? "The login has access to " + project + "."
                  : "CDF takes the login in " + project + ", but does not show what it may do.";
          case CAPABILITIES ->
              confirmed
                  ? "The login has " + needed + "."
                  : "The connector needs " + needed + ". " + NOT_SHOWN;
          case RESOURCES -> "Nothing that the config names was found to be missing or unfit.";
        });
  }

  private void passed(String step, boolean confirmed, String detail) {
    results.add(new StepResult(step, confirmed ? Status.OK : Status.UNKNOWN, List.of(detail)));
  }

  private static String nameOf(Step step) {
    return step.name().toLowerCase(Locale.ROOT);
  }
}
