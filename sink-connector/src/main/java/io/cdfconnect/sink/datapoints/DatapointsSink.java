package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.ALL_FIELDS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.ID;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.TIMESTAMP;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE_FIELDS;
import static io.cdfconnect.sink.mapping.MappingKeys.DATA_SET;
import static io.cdfconnect.sink.mapping.MappingKeys.EXTERNAL_ID;
import static io.cdfconnect.sink.mapping.MappingKeys.SPACE;

import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.project.DataSetsApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.model.Identifiers;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesKeys;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.datapoints.sparkplug.SparkplugKeys;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The datapoints sink's keys and their checks. */
public final class DatapointsSink implements SinkDefinition {

  @Override
  public Budget budget() {
    return TimeSeriesApi.DATAPOINTS;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    DatapointsConfig.define(def);
    SparkplugKeys.define(def);
  }

  @Override
  public List<String> keyPrefixes() {
    return List.of(SeriesKeys.METADATA_PREFIX, SeriesKeys.PROPERTY_PREFIX);
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    return new DatapointsMapper(runtime);
  }

  @Override
  public void checkCombinations(AbstractConfig given, Findings findings) {
    DatapointsConfig config = new DatapointsConfig(given);
    if (config.template(ID) != null
        && (config.template(EXTERNAL_ID) != null || config.template(SPACE) != null)) {
      findings.add(ID, "Set either " + ID + ", or " + EXTERNAL_ID + " and " + SPACE + ".");
    }
    InputKeys.checkCombinations(given, findings);
    new SparkplugKeys(given).checkCombinations(findings);
    checkConstants(config, findings);
    checkWideRows(config, findings);
    SeriesKeys.checkCombinations(
        given,
        config.createMissing() && config.template(ID) == null,
        config.isClassicOnly(),
        findings);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig given) {
    DatapointsConfig config = new DatapointsConfig(given);
    List<Capability> needed =
        new ArrayList<>(SeriesKeys.capabilities(given, config.isClassicOnly()));
    needed.add(config.isClassicOnly() ? TimeSeriesApi.WRITE_CLASSIC : TimeSeriesApi.WRITE);
    if (config.createMissing() && config.template(SPACE) != null) {
      needed.addAll(List.of(InstancesApi.WRITE, ModelsApi.READ));
    }
    if (config.dataSet() != null) {
      needed.add(DataSetsApi.READ);
    }
    needed.addAll(new SparkplugKeys(given).capabilities());
    return needed;
  }

  @Override
  public void checkLive(AbstractConfig given, CdfClient client, Findings findings) {
    DatapointsConfig config = new DatapointsConfig(given);
    new SparkplugKeys(given).checkLive(client, findings);
    String dataSet = config.dataSet();
    if (dataSet != null) {
      findings.check(DATA_SET, () -> new DataSetsApi(client).require(dataSet, DATA_SET));
    }
    if (config.createMissing()) {
      findings.check(SeriesKeys.VIEW, () -> SeriesView.read(given, client));
      findings.check(
          SPACE,
          () -> MappingKeys.constantSpace(given).ifPresent(new ModelsApi(client)::requireSpace));
    }
  }

  /** A field's bare name is the likeliest slip, and would be taken for the value itself. */
  private static void checkConstants(DatapointsConfig config, Findings findings) {
    for (String key : List.of(TIMESTAMP, VALUE, ID)) {
      Template template = config.template(key);
      if (template != null
          && template.isConstant()
          && (key.equals(TIMESTAMP)
              || Numbers.read(TextNode.valueOf(template.constant())) == null)) {
        findings.add(
            key,
            "%s has no placeholder. For a field, write ${item.%s}."
                .formatted(key, template.constant()));
      }
    }
    if (!MappingKeys.constantSpace(config.config()).map(Identifiers::isSpace).orElse(true)) {
      findings.add(SPACE, SPACE + " must be a template, or " + Identifiers.SPACE_RULE + ".");
    }
    Template status = config.template(STATUS);
    if (config.readsStatus() && status != null && status.isConstant()) {
      try {
        config.statusReader(status.origin()).read(TextNode.valueOf(status.constant()));
      } catch (BadMessageException e) {
        findings.add(STATUS, STATUS + " must be a status, none, or such as ${item.quality}.");
      }
    }
  }

  private static void checkWideRows(DatapointsConfig config, Findings findings) {
    List<String> fields = config.valueFields();
    List<String> keysWithField =
        Stream.of(EXTERNAL_ID, SPACE, ID)
            .filter(
                key -> {
                  Template template = config.template(key);
                  return template != null && template.usesWideRowField();
                })
            .toList();
    if (fields.isEmpty()) {
      keysWithField.forEach(key -> findings.add(key, "${field} needs " + VALUE_FIELDS + "."));
      return;
    }
    if (config.template(VALUE) != null) {
      findings.add(VALUE, "Set either " + VALUE + " or " + VALUE_FIELDS + ".");
    }
    if (fields.contains("") || (fields.contains(ALL_FIELDS) && fields.size() > 1)) {
      findings.add(VALUE_FIELDS, VALUE_FIELDS + " must be field names, or * alone.");
    }
    if (keysWithField.isEmpty() && (fields.size() > 1 || fields.contains(ALL_FIELDS))) {
      findings.add(
          EXTERNAL_ID,
          EXTERNAL_ID
              + " must hold ${field}, as in ${key}.${field}, or the fields of a row would overwrite"
              + " each other in one series.");
    }
  }
}
