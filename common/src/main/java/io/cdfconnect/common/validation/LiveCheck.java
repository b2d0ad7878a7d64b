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
public final class LiveCheck {
  /** The steps, in their order. Each is taken only if the one before has found nothing. */
  public enum Step {
    LOGIN,
    PROJECT,
    CAPABILITIES,
    RESOURCES
  }

  /** Hears of each step that has found nothing. */
  @FunctionalInterface
  public interface Progress {
    /** A step is not confirmed when CDF does not show the login enough to judge it by. */
    void passed(Step step, boolean confirmed);
  }

  private static final int DEADLINE_SECONDS = 9;
  private static final Duration PER_REQUEST = Duration.ofSeconds(6);
  private static final Duration RETRIES = Duration.ofSeconds(2);

  private final ConnectorDefinition definition;
  private final AbstractConfig config;
  private final Findings findings;
  private final Progress progress;

  private LiveCheck(
      ConnectorDefinition definition, AbstractConfig config, Findings findings, Progress progress) {
    this.definition = definition;
    this.config = config;
    this.findings = findings;
    this.progress = progress;
  }

  static List<Finding> run(ConnectorDefinition definition, AbstractConfig config) {
    return run(definition, config, (step, confirmed) -> {});
  }

  /** Returns the findings of the first step that did not pass. Another thread takes the steps. */
  public static List<Finding> run(
      ConnectorDefinition definition, AbstractConfig config, Progress progress) {
    ConnectionConfig connectionConfig = new ConnectionConfig(config);
    Connection connection = connectionConfig.connection().impatient(PER_REQUEST, RETRIES);
    Findings findings = new Findings(connectionConfig);
    Runnable allSteps =
        () -> {
          try (CdfClient client = CdfClient.alone(connection, "validate")) {
            new LiveCheck(definition, config, findings, progress).steps(client);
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

  /** A login may lack the right to inspect itself. Only what CDF does show is held against it. */
  private void steps(CdfClient client) {
    AccessApi api = new AccessApi(client);
    AccessApi.Access access = api.inspect();
    progress.passed(Step.LOGIN, !access.projects().isEmpty());
    boolean shown = access.projects().contains(client.project());
    if (!passes(Step.PROJECT, shown || probeProject(api, access))) {
      return;
    }
    if (shown) {
      checkCapabilities(access, client.project());
    }
    if (passes(Step.CAPABILITIES, shown && !access.grants().isEmpty())) {
      definition.checkLive(config, client, findings);
      passes(Step.RESOURCES, true);
    }
  }

  private boolean passes(Step step, boolean confirmed) {
    boolean passed = findings.all().isEmpty();
    if (passed) {
      progress.passed(step, confirmed);
    }
    return passed;
  }

  private boolean probeProject(AccessApi api, AccessApi.Access access) {
    boolean readable = api.probeProject();
    if (!readable && !access.projects().isEmpty()) {
      findings.add(
          PROJECT,
          "The login shows access to %s, but not to %s. If the name is right, grant it projectsAcl:LIST there."
              .formatted(String.join(", ", access.projects()), api.client().project()));
    }
    return readable;
  }

  private void checkCapabilities(AccessApi.Access access, String project) {
    for (Capability capability : definition.capabilities(config)) {
      if (access.lacks(capability)) {
        findings.add(
            PROJECT,
            "The login needs %s in project %s. Add it to one of the login's groups."
                .formatted(capability, project));
      }
    }
  }
}
