package io.cdfconnect.common.runtime;

import io.cdfconnect.common.client.Allowance;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.metrics.MetricsBean;
import io.cdfconnect.common.metrics.ProgressLog;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.common.validation.Validation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;
import org.apache.kafka.common.config.AbstractConfig;

/** What every task opens at start and closes at stop. Opening it waits for no call to CDF. */
public final class TaskRuntime implements AutoCloseable {
  private final AbstractConfig config;
  private final TaskSlot slot;
  private final String connectorName;
  private final TaskMetrics metrics;
  private final ProgressLog progress;
  private final CdfClient client;
  private final boolean dryRun;
  private final Optional<MetricsBean> bean;
  private final Optional<RunReports> reports;
  private final Map<Object, Object> shared;

  /** Takes the config that Connect hands to {@code Task.start}. */
  public TaskRuntime(ConnectorDefinition definition, Map<String, String> props) {
    this(definition, props, false);
  }

  /** A runtime for mapping messages without writing them. It reports to neither CDF nor JMX. */
  public static TaskRuntime forDryRun(ConnectorDefinition definition, Map<String, String> props) {
    return new TaskRuntime(definition, props, true);
  }

  private TaskRuntime(ConnectorDefinition definition, Map<String, String> props, boolean dryRun) {
    this.dryRun = dryRun;
    config = Validation.parse(definition, props);
    metrics = new TaskMetrics();
    progress = new ProgressLog(metrics);
    shared = new HashMap<>();
    slot = TaskSlot.of(props);
    connectorName = props.getOrDefault("name", "unnamed");
    String name = connectorName + "-" + slot.index();
    ConnectionConfig connectionConfig = new ConnectionConfig(config);
    Connection connection = connectionConfig.connection();
    int maxConcurrent = config.getInt(ConnectionKeys.MAX_CONCURRENT);
    Allowance allowance =
        new Allowance(definition.budget(), maxConcurrent, slot.index(), slot.count());
    client = new CdfClient(connection, allowance, metrics, name);
    reports =
        connectionConfig
            .extractionPipeline()
            .filter(id -> !dryRun)
            .map(id -> new RunReports(connection, id, name));
    bean =
        dryRun
            ? Optional.empty()
            : Optional.of(MetricsBean.register(connectorName, slot.index(), metrics));
  }

  private TaskRuntime(TaskRuntime task, AbstractConfig config) {
    this.config = config;
    slot = task.slot;
    connectorName = task.connectorName;
    metrics = task.metrics;
    progress = task.progress;
    client = task.client;
    bean = task.bean;
    reports = task.reports;
    dryRun = task.dryRun;
    shared = task.shared;
  }

  /** The same task as a part of it sees it, such as a route. Only the original is closed. */
  public TaskRuntime withConfig(AbstractConfig ofPart) {
    return new TaskRuntime(this, ofPart);
  }

  /**
   * The task's one object of this type and key, which the first part to ask for it makes. Only the
   * thread that opens the parts may call this.
   */
  public <T> T shared(Class<T> type, Object key, Supplier<T> make) {
    return type.cast(shared.computeIfAbsent(List.of(type, key), unused -> make.get()));
  }

  public AbstractConfig config() {
    return config;
  }

  /**
   * Whether the writes will be shown instead of sent. A mapper then stores nothing, keeps any state
   * in memory, and leaves out the lookups in CDF that only sending needs.
   */
  public boolean isDryRun() {
    return dryRun;
  }

  public TaskSlot slot() {
    return slot;
  }

  public String connectorName() {
    return connectorName;
  }

  public CdfClient client() {
    return client;
  }

  public TaskMetrics metrics() {
    return metrics;
  }

  public ProgressLog progress() {
    return progress;
  }

  /** Threads named for this task and their role. End them with {@link Threads#stop}. */
  public ThreadFactory threads(String role) {
    return Threads.named(connectorName + "-" + slot.index() + "-" + role);
  }

  /** Reports a failure that is about to end the task, and returns it for throwing. */
  public <T extends Throwable> T failed(T cause) {
    reports.ifPresent(r -> r.failure(cause));
    return cause;
  }

  @Override
  public void close() {
    reports.ifPresent(RunReports::close);
    client.close();
    bean.ifPresent(MetricsBean::close);
  }
}
