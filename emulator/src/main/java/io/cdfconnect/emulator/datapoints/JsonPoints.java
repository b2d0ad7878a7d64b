package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.filter.Values;
import io.cdfconnect.emulator.resources.Ref;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Datapoints as JSON. */
public final class JsonPoints {
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
  private static final Rule LONG = integer(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final Rule POINT =
      object()
          .required("timestamp", LONG)
          .optional("value", anything())
          .optional("status", object().optional("code", LONG).optional("symbol", Rules.ANY_TEXT));
  private static final Rule INSERT =
      items(Ref.rule(object().required("datapoints", array(POINT, 0, 100_000)), true), 10_000);

  private JsonPoints() {}

  static List<Insertion> readInsert(byte[] body) {
    return INSERT
        .checked(Json.parseWithDoubles(body))
        .path("items")
        .valueStream()
        .map(
            item ->
                new Insertion(Ref.read(item), strings -> read(item.path("datapoints"), strings)))
        .toList();
  }

  private static Points read(JsonNode list, boolean strings) {
    Points points = new Points(strings, list.size());
    for (JsonNode point : list) {
      long time = point.path("timestamp").asLong();
      JsonNode value = point.path("value");
      JsonNode status = point.path("status");
      int code =
          StatusCodes.resolve(
              status.has("code") ? status.path("code").asLong() : null,
              status.path("symbol").textValue());
      if (!Values.present(value)) {
        points.addWithoutValue(time, code);
      } else if (strings && value.isTextual()) {
        points.addString(time, value.asText(), code);
      } else if (!strings && (value.isNumber() || NOT_FINITE.contains(value.asText()))) {
        points.addNumber(time, value.asDouble(), code);
      } else {
        throw Insertion.mismatch(strings);
      }
    }
    return points;
  }

  static Reply reply(List<Slice> slices) {
    return Reply.streamed(
        out -> {
          out.writeStartObject();
          out.writeArrayFieldStart("items");
          for (Slice slice : slices) {
            out.writeStartObject();
            ObjectNode header =
                Json.pick(
                    slice.series().fields(),
                    "id",
                    "externalId",
                    "instanceId",
                    "isString",
                    "type",
                    "isStep",
                    "unit",
                    "unitExternalId");
            for (Map.Entry<String, JsonNode> field : header.properties()) {
              out.writeObjectField(field.getKey(), field.getValue());
            }
            if (slice.nextCursor() != null) {
              out.writeStringField("nextCursor", slice.nextCursor());
            }
            out.writeFieldName("datapoints");
            write(out, slice.points(), slice.options());
            out.writeEndObject();
          }
          out.writeEndArray();
          out.writeEndObject();
        });
  }

  /** Writes an array of the points that the options show. NaN and infinities come as strings. */
  public static void write(JsonGenerator out, Points points, StatusOptions options)
      throws IOException {
    out.writeStartArray();
    for (int i = 0; i < points.size(); i++) {
      int code = points.code(i);
      if (!options.shows(code)) {
        continue;
      }
      out.writeStartObject();
      out.writeNumberField("timestamp", points.time(i));
      if (points.hasValue(i) && points.strings()) {
        out.writeStringField("value", points.string(i));
      } else if (points.hasValue(i)) {
        out.writeNumberField("value", points.number(i));
      }
      if (code != 0 && options.includeStatus()) {
        out.writeObjectFieldStart("status");
        out.writeNumberField("code", Integer.toUnsignedLong(code));
        out.writeStringField("symbol", StatusCodes.symbol(code));
        out.writeEndObject();
      }
      out.writeEndObject();
    }
    out.writeEndArray();
  }
}
