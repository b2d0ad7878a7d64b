package io.cdfconnect.sink.datapoints.sparkplug;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Parser;
import com.google.protobuf.WireFormat;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.input.MessageSize;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Parses a payload, compressed or not, within limits that keep it from filling the heap. */
final class Payloads {
  /** Each metric, property and property name becomes an object, and may take only two bytes. */
  private static final int MAX_ELEMENTS = 500_000;

  private static final int MAX_DEPTH = 100;
  private static final ByteString COMPRESSED = ByteString.copyFromUtf8("SPBV1.0_COMPRESSED");
  private static final ByteString ALGORITHM = ByteString.copyFromUtf8("algorithm");
  private static final Parser<Wire.Payload> PARSER =
      DiscardUnknownFieldsParser.wrap(Wire.Payload.parser());

  private Payloads() {}

  /** Throws a {@link BadMessageException} for bytes that are no payload, or that break a limit. */
  static Wire.Payload read(byte[] bytes) {
    Wire.Payload outer = parse(bytes);
    if (!outer.getUuid().equals(COMPRESSED)) {
      return outer;
    }
    Wire.Payload inner = parse(unpack(outer));
    if (inner.getUuid().equals(COMPRESSED)) {
      throw new BadMessageException(
          "The Sparkplug payload is compressed more than once. Correct the edge node.");
    }
    return inner.hasSeq() || !outer.hasSeq()
        ? inner
        : inner.toBuilder().setSeq(outer.getSeq()).build();
  }

  /** Decodes a name or a value. {@code what} names it if it is not UTF-8. */
  static String text(ByteString bytes, String what) {
    if (!bytes.isValidUtf8()) {
      throw new BadMessageException(what + " is not valid UTF-8. Correct the edge node.");
    }
    return bytes.toStringUtf8();
  }

  private static Wire.Payload parse(byte[] bytes) {
    try {
      if (bytes.length > 2 * MAX_ELEMENTS
          && elements(CodedInputStream.newInstance(bytes), Wire.Payload.getDescriptor(), 0)
              > MAX_ELEMENTS) {
        throw new BadMessageException(
            "The Sparkplug payload has more than the limit of %,d metrics, properties and property names. Split it into several."
                .formatted(MAX_ELEMENTS));
      }
      return PARSER.parseFrom(bytes);
    } catch (IOException e) {
      throw new BadMessageException(
          "The message is not a Sparkplug B payload. Have the bridge pass the MQTT payload on"
              + " unchanged, not as JSON or base64. Protobuf said: "
              + e.getMessage());
    }
  }

  /** Counts the elements of repeated fields without making them. */
  private static int elements(CodedInputStream in, Descriptor type, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new IOException("It is nested too deeply.");
    }
    int count = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      count += field != null && field.isRepeated() ? 1 : 0;
      if (field != null
          && field.getType() == FieldDescriptor.Type.MESSAGE
          && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        int outerLimit = in.pushLimit(in.readRawVarint32());
        count += elements(in, field.getMessageType(), depth + 1);
        in.popLimit(outerLimit);
      } else if (!in.skipField(tag)) {
        throw new IOException("A group ends that never began.");
      }
    }
    return count;
  }

  private static byte[] unpack(Wire.Payload outer) {
    String algorithm =
        outer.getMetricsList().stream()
            .filter(metric -> metric.getName().equals(ALGORITHM))
            .map(metric -> metric.getText().toStringUtf8())
            .findFirst()
            .orElse("DEFLATE");
    try (InputStream in = open(algorithm, outer.getBody().newInput())) {
      return MessageSize.readUnpacked(in, "The compressed Sparkplug payload");
    } catch (IOException e) {
      throw new BadMessageException(
          "The Sparkplug payload is marked as compressed with %s, but cannot be unpacked: %s. Correct the edge node."
              .formatted(
                  algorithm, Objects.requireNonNullElse(e.getMessage(), "it ends too soon")));
    }
  }

  private static InputStream open(String algorithm, InputStream packed) throws IOException {
    return switch (algorithm.toUpperCase(Locale.ROOT)) {
      case "DEFLATE" -> new InflaterInputStream(packed);
      case "GZIP" -> new GZIPInputStream(packed);
      default ->
          throw new BadMessageException(
              "The Sparkplug payload is compressed with %s; expected DEFLATE or GZIP. Correct the edge node."
                  .formatted(Excerpt.of(algorithm)));
    };
  }
}
