package io.cdfconnect.source.list;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.runtime.TaskSlot;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.data.Struct;

/** Reads a list feed's one partition fetch by fetch, so that a test can act between any two. */
public final class Stepper implements AutoCloseable {
  /** The default settle period, the time between sweeps, and some to spare. */
  public static final Duration SETTLED = Duration.ofSeconds(140);

  private final ListFeed feed;
  private final EmulatedProject project;
  private final TaskRuntime runtime;
  private final ExecutorService executor = Executors.newCachedThreadPool(Threads.named("step"));
  private final List<Change> changes = new ArrayList<>();
  private FeedPartition partition;
  private Position position;

  public Stepper(ListFeed feed, EmulatedProject project, Map<String, String> keys) {
    Map<String, String> config = project.connectorConfig();
    config.put("name", project.name());
    config.put("kafka.topic", "out");
    config.putAll(keys);
    this.feed = feed;
    this.project = project;
    this.runtime = new TaskRuntime(new Definition(feed), TaskSlot.configs(config, 1).get(0));
    restart();
    position = partition.pin(SourceKeys.start(runtime.config()));
  }

  /** Keeps only the position. */
  public Stepper restart() {
    if (partition != null) {
      partition.close();
    }
    partition = feed.partitions(new FeedContext(runtime, executor)).get(0);
    return this;
  }

  public Page step() {
    Page page = partition.fetch(position);
    changes.addAll(page.changes());
    position = page.next();
    return page;
  }

  public Stepper stepUntil(int count) {
    while (changes.size() < count) {
      if (step().caughtUp() && changes.size() < count) {
        throw new AssertionError("Caught up after " + changes.size() + " of " + count);
      }
    }
    return this;
  }

  /** Reads until caught up, twice: the first round may be what tells of a jump of the clock. */
  public Stepper catchUp() {
    int rounds = 0;
    while (rounds < 2) {
      rounds += step().caughtUp() ? 1 : 0;
    }
    return this;
  }

  /** Lets all that has been written settle, and sweeps it. */
  public Stepper settle() {
    project.clock().advance(SETTLED);
    return catchUp();
  }

  public List<Object> keys() {
    return changes.stream().map(Change::key).toList();
  }

  public List<Struct> values() {
    return changes.stream().map(Change::value).toList();
  }

  public long updatedAfter() {
    return position.requiredNumber(ListPartition.AFTER);
  }

  public String progress() {
    return partition.progress();
  }

  @Override
  public void close() {
    partition.close();
    Threads.stop(executor);
    runtime.close();
  }

  private record Definition(ListFeed feed) implements ConnectorDefinition {
    @Override
    public Budget budget() {
      return feed.budget();
    }

    @Override
    public void defineKeys(ConfigDef def) {
      feed.defineKeys(def);
      SourceKeys.define(def, feed);
    }

    @Override
    public List<Capability> capabilities(AbstractConfig config) {
      return List.of();
    }
  }
}
