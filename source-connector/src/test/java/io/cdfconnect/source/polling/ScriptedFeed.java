package io.cdfconnect.source.polling;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.Start;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** A feed of the tables in the key "tables", whose pages a test supplies. It never calls CDF. */
public final class ScriptedFeed implements Feed {
  static volatile Function<Position, Page> script;

  /** The feed's connector. */
  static final class Connector extends PollingConnector {
    Connector() {
      super(new ScriptedFeed());
    }
  }

  private record Table(String resource) implements FeedPartition {
    @Override
    public Map<String, String> name() {
      return Map.of("table", resource);
    }

    @Override
    public Position pin(Start start) {
      return Position.at(0).with("page", start instanceof Start.Latest ? 100 : 0);
    }

    @Override
    public Page fetch(Position after) {
      return script.apply(after);
    }
  }

  @Override
  public String name() {
    return "scripted";
  }

  @Override
  public Kind kind() {
    return Kind.CURSOR;
  }

  @Override
  public Budget budget() {
    return Budget.LOOKUPS;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    def.define("tables", ConfigDef.Type.LIST, "a", ConfigDef.Importance.LOW, "");
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of();
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return config.getList("tables");
  }

  @Override
  public List<? extends FeedPartition> partitions(FeedContext context) {
    return context.share(topicParts(context.config())).stream().map(Table::new).toList();
  }

  @Override
  public void checkPosition(Position position) {
    position.requiredNumber("page");
  }
}
