package io.cdfconnect.sink.raw;

import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import java.util.function.Consumer;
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
        .check(nameTemplate(DATABASE, RawTable::checkDatabase))
        .define("The RAW database for each item. It is created if it is missing.");
    group
        .key(TABLE, ConfigDef.Type.STRING, "Table")
        .byDefault("${topic}")
        .check(nameTemplate(TABLE, RawTable::checkName))
        .define("The table for each item. It is created if it is missing.");
    MappingKeys.defineTemplate(
        def,
        KEY,
        "Row key",
        "The row's key. Without it, the sink takes the key of a RAW source's message, else ${coordinates}, which"
            + " gives a row for each message. Set it to ${key} to keep one row for each message key.");
    UnknownFields.define(def);
    MappingKeys.defineReading(def);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    InputKeys.checkCombinations(config, findings);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(RawApi.WRITE);
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    return new RawMapper(runtime);
  }

  /** A name without placeholders can be checked at once; the others are, item by item. */
  private static Parsed nameTemplate(String key, Consumer<String> rule) {
    return new Parsed(
        "a template",
        text -> {
          Template.VALIDATOR.ensureValid(key, text);
          Template name = Template.optional(key, text);
          if (name == null || name.isConstant()) {
            rule.accept(name == null ? text : name.constant());
          }
        });
  }
}
