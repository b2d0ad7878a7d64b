package io.cdfconnect.emulator.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.CodedOutputStream;
import io.cdfconnect.emulator.api.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** Writes a list of datapoints in protobuf. As in proto3, default values are left out. */
final class ProtobufReply {
  private interface Message {
    void writeTo(CodedOutputStream out) throws IOException;
  }

  private ProtobufReply() {}

  static Reply of(List<Slice> slices) {
    byte[] body =
        encode(
            out -> {
              for (Slice slice : slices) {
                out.writeByteArray(1, encode(item -> item(item, slice)));
              }
            });
    return new Reply(200, Reply.PROTOBUF, body);
  }

  private static void item(CodedOutputStream out, Slice slice) throws IOException {
    JsonNode series = slice.series().fields();
    Points points = slice.points();
    out.writeInt64(1, slice.series().id());
    string(out, 2, series.path("externalId").asText());
    if (points.size() > 0) {
      out.writeByteArray(points.strings() ? 4 : 3, encode(list -> points(list, slice)));
    }
    flag(out, 6, points.strings());
    flag(out, 7, series.path("isStep").asBoolean());
    string(out, 8, series.path("unit").asText());
    string(out, 9, Objects.requireNonNullElse(slice.nextCursor(), ""));
    string(out, 10, series.path("unitExternalId").asText());
    if (series.has("instanceId")) {
      out.writeByteArray(
          11,
          encode(
              id -> {
                id.writeString(1, series.path("instanceId").path("space").asText());
                id.writeString(2, series.path("instanceId").path("externalId").asText());
              }));
    }
  }

  private static void points(CodedOutputStream out, Slice slice) throws IOException {
    Points points = slice.points();
    byte[] scratch = new byte[2048];
    for (int i = 0; i < points.size(); i++) {
      CodedOutputStream point = CodedOutputStream.newInstance(scratch);
      if (points.time(i) != 0) {
        point.writeInt64(1, points.time(i));
      }
      if (!points.hasValue(i)) {
        point.writeBool(4, true);
      } else if (points.strings()) {
        string(point, 2, points.string(i));
      } else if (Double.doubleToLongBits(points.number(i)) != 0) {
        point.writeDouble(2, points.number(i));
      }
      int code = points.code(i);
      if (code != 0 && slice.options().includeStatus()) {
        point.writeByteArray(
            3,
            encode(
                status -> {
                  status.writeInt64(1, Integer.toUnsignedLong(code));
                  status.writeString(2, StatusCodes.symbol(code));
                }));
      }
      out.writeByteArray(1, scratch, 0, point.getTotalBytesWritten());
    }
  }

  private static void string(CodedOutputStream out, int field, String value) throws IOException {
    if (!value.isEmpty()) {
      out.writeString(field, value);
    }
  }

  private static void flag(CodedOutputStream out, int field, boolean value) throws IOException {
    if (value) {
      out.writeBool(field, true);
    }
  }

  private static byte[] encode(Message message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, 256);
    try {
      message.writeTo(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
