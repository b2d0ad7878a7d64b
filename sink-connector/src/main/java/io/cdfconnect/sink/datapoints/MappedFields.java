package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.ID;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.TIMESTAMP;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE;

import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesKeys;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Tells which fields of an item the config reads. */
final class MappedFields {
  /** The fields that give the time and status when no template does. */
  private static final Map<String, String> DEFAULTS =
      Map.of(TIMESTAMP, "${item.timestamp}", STATUS, "${item.status}");

  private final List<Template> templates = new ArrayList<>();
  private final List<String> valueFields;

  MappedFields(DatapointsConfig config) {
    valueFields = config.valueFields();
    SeriesKeys.templates(config.config())
        .forEach((key, text) -> templates.add(Template.compile(key, text)));
    for (String key :
        List.of(MappingKeys.EXTERNAL_ID, MappingKeys.SPACE, ID, TIMESTAMP, VALUE, STATUS)) {
      Template template = config.template(key);
      if (template != null) {
        templates.add(template);
      } else if (DEFAULTS.containsKey(key)) {
        templates.add(Template.compile(key, DEFAULTS.get(key)));
      }
    }
  }

  boolean isInTemplate(Item item, String field) {
    for (Template template : templates) {
      if (template.uses(item, field)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a template reads the field, or {@code cdf.value.fields} names it. */
  boolean isNamed(Item item, String field) {
    return isInTemplate(item, field)
        || valueFields.stream().anyMatch(name -> Fields.alike(name, field));
  }
}
