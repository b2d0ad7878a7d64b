package io.cdfconnect.source.polling;

import io.cdfconnect.common.Version;
import io.cdfconnect.common.runtime.TaskSlot;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.common.validation.Validation;
import io.cdfconnect.source.feed.Feed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.source.ExactlyOnceSupport;
import org.apache.kafka.connect.source.SourceConnector;

/**
 * The base class of every source connector. It calls CDF only during validation, so an outage can
 * neither fail it nor hold up the worker's threads. The tasks find their own partitions.
 */
public abstract class PollingConnector extends SourceConnector {
  private final Feed feed;
  private final SourceDefinition definition;
  private Map<String, String> props = Map.of();
  private int usefulTasks = 1;

  protected PollingConnector(Feed feed) {
    this.feed = feed;
    this.definition = new SourceDefinition(feed);
  }

  /** Lets the command line check a config without a worker. */
  public final ConnectorDefinition definition() {
    return definition;
  }

  @Override
  public final String version() {
    return Version.get();
  }

  @Override
  public final ConfigDef config() {
    return definition.configDef();
  }

  @Override
  public final Config validate(Map<String, String> props) {
    return Validation.validate(definition, props);
  }

  @Override
  public final void start(Map<String, String> props) {
    usefulTasks = feed.maxTasks(Validation.parse(definition, props));
    Map<String, String> forTasks = new HashMap<>(props);
    forTasks.put(PollingTask.FEED_CLASS, feed.getClass().getName());
    this.props = forTasks;
  }

  @Override
  public final Class<? extends Task> taskClass() {
    return PollingTask.class;
  }

  @Override
  public final List<Map<String, String>> taskConfigs(int maxTasks) {
    return TaskSlot.configs(props, Math.min(maxTasks, usefulTasks));
  }

  @Override
  public final ExactlyOnceSupport exactlyOnceSupport(Map<String, String> props) {
    return feed.kind() == Feed.Kind.CURSOR
        ? ExactlyOnceSupport.SUPPORTED
        : ExactlyOnceSupport.UNSUPPORTED;
  }

  @Override
  public final boolean alterOffsets(
      Map<String, String> props, Map<Map<String, ?>, Map<String, ?>> offsets) {
    offsets.forEach(
        (partition, offset) -> OffsetFormat.checkAltered(feed, props, partition, offset));
    return true;
  }

  @Override
  public final void stop() {}
}
