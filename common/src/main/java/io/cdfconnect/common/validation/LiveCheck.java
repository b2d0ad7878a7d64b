package io.cdfconnect.common.validation;

import static io.cdfconnect.common.config.ConnectionKeys.BASE_URL;
import static io.cdfconnect.common.config.ConnectionKeys.PROJECT;

import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.validation.Findings.Finding;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.config.AbstractConfig;

/** The stage of validation that asks CDF: the login, its access, then the connector's resource. */
record LiveCheck(
    ConnectorDefinition definition, AbstractConfig config, CdfClient client, Findings findings) {
  private static final int DEADLINE_SECONDS = 9;
  private static final Duration PER_REQUEST = Duration.ofSeconds(6);
  private static final Duration RETRIES = Duration.ofSeconds(2);

  static List<Finding> run(ConnectorDefinition definition, AbstractConfig config) {
    ConnectionConfig connectionConfig = new ConnectionConfig(config);
    Connection connection = connectionConfig.connection().impatient(PER_REQUEST, RETRIES);
    Findings findings = new Findings(connectionConfig);
    Runnable allSteps =
        () -> {
          try (CdfClient client = CdfClient.alone(connection, "validate")) {
            new LiveCheck(definition, config, client, findings).steps();
          }
        };
    ExecutorService thread = Executors.newSingleThreadExecutor(Threads.named("validate"));
    try {
      thread
          .submit(() -> findings.check(PROJECT, allSteps))
          .get(DEADLINE_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      findings.add(
          BASE_URL,
          "CDF or the token issuer did not answer within %s s. Check the URLs and any proxy."
              .formatted(DEADLINE_SECONDS));
    } catch (ExecutionException e) {
      findings.add(BASE_URL, "The config could not be checked against CDF: " + e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      findings.add(BASE_URL, "The check against CDF was interrupted.");
    } finally {
      thread.shutdownNow();
    }
    return findings.all();
  }

  private void steps() {
    checkAccess();
    if (findings.all().isEmpty()) {
      definition.checkLive(config, client, findings);
    }
  }

  /** A login may lack the right to inspect itself. Only what CDF does show is held against it. */
  private void checkAccess() {
    AccessApi api = new AccessApi(client);
    AccessApi.Access access = api.inspect();
    if (!access.projects().contains(client.project())) {
      if (!api.probeProject() && !access.projects().isEmpty()) {
        findings.add(
            PROJECT,
            "The login shows access to %s, but not to %s. If the name is right, grant it projectsAcl:LIST there."
                .formatted(String.join(", ", access.projects()), client.project()));
      }
      return;
    }
    for (Capability capability : definition.capabilities(config)) {
      if (access.lacks(capability)) {
        findings.add(
            PROJECT,
            "The login needs %s in project %s. Add it to one of the login's groups."
                .formatted(capability, client.project()));
      }
    }
  }
}
