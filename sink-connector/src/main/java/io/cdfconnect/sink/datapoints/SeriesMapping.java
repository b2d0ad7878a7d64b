package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.ID;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE_TYPE;
import static io.cdfconnect.sink.mapping.MappingKeys.EXTERNAL_ID;
import static io.cdfconnect.sink.mapping.MappingKeys.SPACE;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig.ValueType;
import io.cdfconnect.sink.datapoints.details.SeriesTemplates;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.datapoints.write.Point;
import io.cdfconnect.sink.mapping.Identity;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.PipelineConfig;
import org.jspecify.annotations.Nullable;

/** Says which series a reading belongs to. */
final class SeriesMapping {
  private static final int MAX_EXTERNAL_ID = 255;
  private static final long MAX_ID = (1L << 53) - 1;
  private static final Origin INSTANCE_ID = new Origin("instanceId", EXTERNAL_ID);
  private static final Origin INSTANCE_SPACE = new Origin("instanceId.space", SPACE);
  private static final Origin INSTANCE_NAME = new Origin("instanceId.externalId", EXTERNAL_ID);
  private static final Origin IS_STRING = new Origin("isString", VALUE_TYPE);

  private final Identity identity;
  private final @Nullable Template id;
  private final boolean hasExternalId;
  private final boolean hasSpace;
  private final ValueType type;
  private final SeriesTemplates templates;
  private final SeriesCache cache;

  SeriesMapping(DatapointsConfig config, SeriesView view) {
    templates = new SeriesTemplates(config.config(), view);
    identity = new Identity(config.config(), MAX_EXTERNAL_ID);
    id = config.template(ID);
    hasExternalId = config.template(EXTERNAL_ID) != null;
    hasSpace = config.template(SPACE) != null;
    type = config.valueType();
    cache = new SeriesCache(PipelineConfig.of(config.config()).bufferBytes() / 2);
  }

  /** The reading's series, for points whose values come from {@code valueOrigin}. */
  Point.Series series(Reading reading, Origin valueOrigin) {
    SeriesId name = id(reading);
    ValueType wanted = type(reading);
    Point.Series known = cache.get(name);
    if (known != null && known.type() == wanted && known.valueOrigin().equals(valueOrigin)) {
      return known;
    }
    return cache.offer(
        new Point.Series(name, wanted, valueOrigin, templates.describe(name, reading.item())));
  }

  SeriesId id(Reading reading) {
    if (id != null) {
      return internal(id.find(reading.item()), id.origin());
    }
    JsonNode instance = hasExternalId ? Fields.ABSENT : reading.get(Reading.INSTANCE_ID);
    String externalId =
        Fields.isGiven(instance) ? externalIdOfInstance(instance) : externalId(reading);
    if (hasSpace) {
      return new SeriesId.Instance(new InstanceId(identity.space(reading.item()), externalId));
    }
    if (Fields.isGiven(instance)) {
      String space = identity.checkedSpace(Fields.get(instance, "space"), INSTANCE_SPACE);
      return new SeriesId.Instance(new InstanceId(space, externalId));
    }
    return new SeriesId.External(externalId);
  }

  /** The type to give the series if it has to be created. */
  private ValueType type(Reading reading) {
    JsonNode isString = reading.get(Reading.IS_STRING);
    if (type != ValueType.AUTO || !Fields.isGiven(isString)) {
      return type;
    }
    return Convert.bool(isString, IS_STRING) ? ValueType.STRING : ValueType.NUMERIC;
  }

  private String externalId(Reading reading) {
    if (hasExternalId) {
      return identity.externalId(reading.item());
    }
    // Unlike a record, a series has many points, so a key can name that of an array's elements.
    JsonNode own = reading.get(Reading.EXTERNAL_ID);
    return Fields.isGiven(own) && !ProtobufDefaults.lacksExternalId(reading)
        ? identity.ownExternalId(own)
        : identity.externalIdOfKey(reading.item());
  }

  private static String externalIdOfInstance(JsonNode instance) {
    if (!instance.isObject()) {
      throw INSTANCE_ID.refuse(instance, "an object with space and externalId");
    }
    return Convert.id(Fields.get(instance, "externalId"), INSTANCE_NAME, MAX_EXTERNAL_ID);
  }

  private static SeriesId internal(JsonNode value, Origin origin) {
    long number = Convert.int64(value, origin);
    if (number < 1 || number > MAX_ID) {
      throw origin.refuse(value, "a CDF id, from 1 to " + MAX_ID);
    }
    return new SeriesId.Internal(number);
  }
}
