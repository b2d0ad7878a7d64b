package io.cdfconnect.source.raw;

import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.list.ListFeed;
import io.cdfconnect.source.list.Listing;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * The feed of the RAW source. It reads the rows that are inserted or replaced in some tables of one
 * database.
 */
public final class RawFeed implements ListFeed {
  private static final String DATABASE = "cdf.raw.database";
  private static final String TABLES = "cdf.raw.tables";

  /** Validation has ten seconds. A task still checks each of its tables as it starts. */
  private static final int TABLES_TO_CHECK = 12;

  @Override
  public String name() {
    return "raw";
  }

  @Override
  public String topicVariable() {
    return "table";
  }

  @Override
  public Budget budget() {
    return RawApi.BUDGET;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    KeyGroup group = new KeyGroup(def, "RAW");
    group
        .key(DATABASE, ConfigDef.Type.STRING, "Database")
        .required()
        .check(new Parsed("1 to " + RawTable.MAX_DATABASE + " characters", RawTable::checkDatabase))
        .define("The RAW database to read.");
    group
        .key(TABLES, ConfigDef.Type.LIST, "Tables")
        .required()
        .check(new Parsed("1 to " + RawTable.MAX_NAME + " characters each", RawTable::checkName))
        .define("The tables to read, which must exist. Each goes to a topic of its own.");
    ListFeed.defineSettle(group);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    if (SourceKeys.filter(config).isPresent()) {
      findings.add(SourceKeys.FILTER, "RAW has no filters; remove this key");
    }
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(RawApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    tables(config).stream()
        .limit(TABLES_TO_CHECK)
        .forEach(table -> findings.check(TABLES, () -> new RawApi(client, table).probe()));
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return tables(config).stream().map(RawTable::name).toList();
  }

  @Override
  public List<? extends Listing<?>> listings(FeedContext context) {
    return context.share(tables(context.config())).stream()
        .map(table -> new TableListing(new RawApi(context.client(), table)))
        .toList();
  }

  private static List<RawTable> tables(AbstractConfig config) {
    return config.getList(TABLES).stream()
        .distinct()
        .map(name -> new RawTable(config.getString(DATABASE), name))
        .toList();
  }
}
