package io.cdfconnect.sink.raw;

import io.cdfconnect.common.api.RawApi;
import io.cdfconnect.common.api.RawTable;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.Template;
import io.cdfconnect.sink.pipeline.SinkDefinition;
import io.cdfconnect.sink.pipeline.Target;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The RAW sink's keys and checks. */
public final class RawSink implements SinkDefinition {
  static final String DATABASE = "cdf.raw.database";
  static final String TABLE = "cdf.raw.table";
  static final String KEY = "cdf.raw.key";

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
        .define("The RAW database to write to. It is created if it is missing.");
    group
        .key(TABLE, ConfigDef.Type.STRING, "Table")
        .byDefault("${topic}")
        .check(new Parsed("a template", RawSink::checkTable))
        .define("The table for each item. It is created if it is missing.");
    MappingKeys.defineTemplate(
        def,
        KEY,
        "Row key",
        "The row's key. Without it: the key of a RAW source's message, else ${coordinates}, which"
            + " gives a row for each message. Set it to ${key} to keep one row for each message key.");
    MappingKeys.defineReading(def);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(RawApi.WRITE);
  }

  @Override
  public Target open(TaskRuntime runtime) {
    return new RawTarget(runtime);
  }

  private static void checkTable(String text) {
    Template.VALIDATOR.ensureValid(TABLE, text);
    Template table = Template.optional(TABLE, text);
    if (table == null || table.isConstant()) {
      RawTable.checkName(table == null ? text : table.constant());
    }
  }
}
