package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.FieldSet;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.List;
import java.util.stream.Stream;

/**
 * The values that this project's sources emit. In an item without such a shape, {@code op}, {@code
 * properties}, {@code columns} and {@code key} are ordinary data.
 *
 * <p>A transform may add fields to a source's message. So an item has a shape if it has no other
 * fields, if the {@code cdf.format} header names the source, or if it has fields that ordinary data
 * would not have together.
 */
public enum SourceShape {
  DATAPOINTS(
      "datapoints",
      "",
      "op id isString|op exclusiveEnd",
      "op id externalId instanceId isString timestamp value stringValue status exclusiveEnd"
          + " datapoints"),
  INSTANCE(
      "instances",
      "properties",
      "instanceType space externalId",
      "instanceType space externalId version type startNode endNode createdTime lastUpdatedTime"
          + " properties"),
  RECORD(
      "records",
      "properties",
      "space externalId createdTime lastUpdatedTime",
      "space externalId status createdTime lastUpdatedTime properties"),
  RAW_ROW("raw", "columns", "key lastUpdatedTime", "key lastUpdatedTime columns"),
  EVENT(
      "events",
      "id createdTime lastUpdatedTime",
      "assetIds|assetExternalIds|dataSetId|dataSetExternalId",
      "id externalId createdTime lastUpdatedTime startTime endTime type subtype description source"
          + " metadata assetIds assetExternalIds dataSetId dataSetExternalId");

  private final String feed;

  @SuppressWarnings("ImmutableEnumChecker") // It never changes once built.
  private final Names names;

  private record Names(List<String> required, List<List<String>> telling, FieldSet all) {}

  /**
   * Each argument but the first lists field names.
   *
   * @param required what every item of the shape has
   * @param telling the groups, between bars, of which each shows the shape among other fields
   */
  SourceShape(String feed, String required, String telling, String all) {
    this.feed = feed;
    this.names =
        new Names(
            words(required),
            Stream.of(telling.split("\\|")).map(SourceShape::words).toList(),
            new FieldSet(words(all).toArray(String[]::new)));
  }

  public FieldSet fields() {
    return names.all();
  }

  public boolean matches(Item item) {
    return matches(item, fields().read(item.data()));
  }

  /** As {@link #matches(Item)}, for a caller that has read the {@link #fields} already. */
  public boolean matches(Item item, FieldSet.Found found) {
    for (String name : names.required()) {
      JsonNode value = found.get(fields().slot(name));
      if (value.isMissingNode() || (value.isNull() && this == EVENT)) {
        return false;
      }
    }
    return found.coversObject()
        || (item.isDocument() && item.message().isFromSource(feed))
        || names.telling().stream().anyMatch(group -> group.stream().allMatch(item.data()::has));
  }

  /** The fields that a transform has added to an item of this shape. */
  public List<String> addedFields(Item item) {
    return Fields.names(item.data()).stream().filter(name -> !fields().contains(name)).toList();
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" "));
  }
}
