package io.cdfconnect.source.catalog;

import static io.cdfconnect.source.list.ResourceValues.FLAG;
import static io.cdfconnect.source.list.ResourceValues.ID;
import static io.cdfconnect.source.list.ResourceValues.IDS;
import static io.cdfconnect.source.list.ResourceValues.METADATA;
import static io.cdfconnect.source.list.ResourceValues.TEXT;
import static io.cdfconnect.source.list.ResourceValues.TIME;
import static io.cdfconnect.source.list.ResourceValues.listOf;
import static io.cdfconnect.source.list.ResourceValues.resource;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.source.list.ResourceValues;
import java.util.List;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;

/** Pairs a resource type that the catalog source can read with the schema of its messages. */
record CatalogResource(ListedResource kind, Schema schema) {
  private static final Schema LABELS =
      listOf(SchemaBuilder.struct().name("io.cdfconnect.Label").field("externalId", TEXT).build());

  private static final Schema INSTANCE_ID =
      SchemaBuilder.struct()
          .name("io.cdfconnect.InstanceId")
          .optional()
          .field("space", Schema.STRING_SCHEMA)
          .field("externalId", Schema.STRING_SCHEMA)
          .build();

  /** GeoJSON nests its coordinates by the kind of geometry, so it travels as JSON text. */
  private static final Schema GEO_JSON = TEXT;

  private static final Schema ASSET =
      resource("io.cdfconnect.Asset")
          .field("name", TEXT)
          .field("description", TEXT)
          .field("source", TEXT)
          .field("parentId", ID)
          .field("parentExternalId", TEXT)
          .field("rootId", ID)
          .field("labels", LABELS)
          .field("geoLocation", GEO_JSON)
          .build();

  private static final Schema TIME_SERIES =
      resource("io.cdfconnect.TimeSeries")
          .field("instanceId", INSTANCE_ID)
          .field("name", TEXT)
          .field("description", TEXT)
          .field("type", TEXT)
          .field("isString", FLAG)
          .field("isStep", FLAG)
          .field("unit", TEXT)
          .field("unitExternalId", TEXT)
          .field("assetId", ID)
          .field("securityCategories", IDS)
          .build();

  private static final Schema FILE =
      resource("io.cdfconnect.File")
          .field("instanceId", INSTANCE_ID)
          .field("name", TEXT)
          .field("directory", TEXT)
          .field("source", TEXT)
          .field("mimeType", TEXT)
          .field("assetIds", IDS)
          .field("sourceCreatedTime", TIME)
          .field("sourceModifiedTime", TIME)
          .field("securityCategories", IDS)
          .field("labels", LABELS)
          .field("geoLocation", GEO_JSON)
          .field("uploaded", FLAG)
          .field("uploadedTime", TIME)
          .build();

  private static final Schema SEQUENCE_COLUMN =
      SchemaBuilder.struct()
          .name("io.cdfconnect.SequenceColumn")
          .field("id", ID)
          .field("externalId", TEXT)
          .field("name", TEXT)
          .field("description", TEXT)
          .field("valueType", TEXT)
          .field("metadata", METADATA)
          .field("createdTime", TIME)
          .field("lastUpdatedTime", TIME)
          .build();

  private static final Schema SEQUENCE =
      resource("io.cdfconnect.Sequence")
          .field("name", TEXT)
          .field("description", TEXT)
          .field("assetId", ID)
          .field("columns", listOf(SEQUENCE_COLUMN))
          .build();

  static final List<CatalogResource> ALL =
      List.of(
          new CatalogResource(ListedResource.ASSETS, ASSET),
          new CatalogResource(ListedResource.TIMESERIES, TIME_SERIES),
          new CatalogResource(ListedResource.FILES, FILE),
          new CatalogResource(ListedResource.SEQUENCES, SEQUENCE));

  /** As written in {@code cdf.resources}. */
  String name() {
    return kind.toString();
  }

  List<Struct> values(List<JsonNode> items) {
    return items.stream().map(item -> ResourceValues.struct(schema, item)).toList();
  }
}
