package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Status;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the reply to a subscription read. The datapoints are parsed as a stream to save memory,
 * and only the small parts of the reply become JSON trees.
 */
final class SubscriptionJson {
  private interface Element<T> {
    T read() throws IOException;
  }

  private final JsonParser parser;

  private SubscriptionJson(JsonParser parser) {
    this.parser = parser;
  }

  static SubscriptionPage read(byte[] body) throws IOException {
    try (JsonParser parser = Json.MAPPER.createParser(body)) {
      parser.enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER.mappedFeature());
      parser.nextToken();
      return new SubscriptionJson(parser).page(body.length);
    }
  }

  private SubscriptionPage page(long bytes) throws IOException {
    List<SeriesUpdate> updates = null;
    ObjectNode rest = Json.object();
    for (String field = firstField(); field != null; field = nextField()) {
      if (field.equals("updates")) {
        updates = list(this::update);
      } else {
        rest.set(field, tree());
      }
    }
    Map<Integer, String> cursors = new HashMap<>();
    for (JsonNode partition : rest.required("partitions")) {
      cursors.put(partition.required("index").asInt(), partition.required("nextCursor").asText());
    }
    JsonNode changes = rest.path("subscriptionChanges");
    return new SubscriptionPage(
        required(updates, "updates"),
        changes.path("added").valueStream().map(SubscriptionJson::series).toList(),
        changes.path("removed").valueStream().map(SubscriptionJson::series).toList(),
        cursors,
        rest.required("hasNext").asBoolean(),
        bytes);
  }

  private SeriesUpdate update() throws IOException {
    JsonNode series = null;
    List<Point> points = List.of();
    List<Range> deletes = List.of();
    for (String field = firstField(); field != null; field = nextField()) {
      switch (field) {
        case "timeSeries" -> series = tree();
        case "upserts" -> points = list(this::point);
        case "deletes" -> deletes = list(() -> range(tree()));
        default -> parser.skipChildren();
      }
    }
    JsonNode named = required(series, "timeSeries");
    named.required("id");
    return new SeriesUpdate(series(named), points, deletes);
  }

  private Point point() throws IOException {
    Long timestamp = null;
    Double number = null;
    String text = null;
    Status status = null;
    for (String field = firstField(); field != null; field = nextField()) {
      switch (field) {
        case "timestamp" -> timestamp = parser.getLongValue();
        case "value" -> {
          if (parser.currentToken().isNumeric()) {
            number = parser.getDoubleValue();
          } else if (parser.hasToken(JsonToken.VALUE_STRING)) {
            text = parser.getText();
          } else {
            parser.skipChildren();
          }
        }
        case "status" -> {
          JsonNode json = tree();
          status = Status.of(json.path("code").asLong(), json.path("symbol").asText(""));
        }
        default -> parser.skipChildren();
      }
    }
    return new Point(required(timestamp, "timestamp"), number, text, status);
  }

  /** A delete with no end is of one point. */
  private static Range range(JsonNode json) {
    long start = json.required("inclusiveBegin").asLong();
    return new Range(start, json.path("exclusiveEnd").asLong(start + 1));
  }

  /** Lenient, since a member that was renamed or deleted is listed with fields missing. */
  private static Series series(JsonNode json) {
    return new Series(
        json.path("id").asLong(),
        json.path("externalId").textValue(),
        json.hasNonNull("instanceId") ? InstanceId.of(json.get("instanceId")) : null,
        json.path("type")
            .asText(json.path("isString").asBoolean() ? Series.STRING : Series.NUMERIC));
  }

  private <T> List<T> list(Element<T> element) throws IOException {
    List<T> elements = new ArrayList<>();
    if (!parser.hasToken(JsonToken.VALUE_NULL)) {
      expect(JsonToken.START_ARRAY);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        elements.add(element.read());
      }
    }
    return elements;
  }

  private @Nullable String firstField() throws IOException {
    expect(JsonToken.START_OBJECT);
    return nextField();
  }

  /** Moves on to the next field's value, or returns null at the object's end. */
  private @Nullable String nextField() throws IOException {
    String name = parser.nextFieldName();
    if (name != null) {
      parser.nextToken();
    }
    return name;
  }

  private JsonNode tree() throws IOException {
    return Json.MAPPER.readTree(parser);
  }

  private void expect(JsonToken token) throws IOException {
    if (!parser.hasToken(token)) {
      throw new IOException("expected " + token + ", but found " + parser.currentToken());
    }
  }

  private static <T> T required(@Nullable T value, String field) throws IOException {
    if (value == null) {
      throw new IOException("the field " + field + " is missing");
    }
    return value;
  }
}
