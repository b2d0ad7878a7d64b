package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.cdfconnect.emulator.resources.Ref;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads an insert in protobuf, field by field, refusing fields that CDF's messages lack. */
final class ProtobufInsert {
  private static final int VARINT = WireFormat.WIRETYPE_VARINT;
  private static final int FIXED64 = WireFormat.WIRETYPE_FIXED64;
  private static final int BYTES = WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private final CodedInputStream in;

  private ProtobufInsert(byte[] body) {
    in = CodedInputStream.newInstance(body);
  }

  static List<Insertion> read(byte[] body) {
    try {
      return new ProtobufInsert(body).request();
    } catch (IOException e) {
      throw badRequest("Invalid protobuf: " + e.getMessage());
    }
  }

  private List<Insertion> request() throws IOException {
    List<Insertion> found = new ArrayList<>();
    while (!in.isAtEnd()) {
      expect(1 << 3 | BYTES);
      found.add(item());
    }
    if (found.isEmpty() || found.size() > 10_000) {
      throw badRequest(
          "Request had a constraint violation: items size must be between 1 and 10000");
    }
    return found;
  }

  private Insertion item() throws IOException {
    int outer = enter();
    Ref ref = null;
    Points points = null;
    while (!in.isAtEnd()) {
      int tag = in.readTag();
      switch (tag) {
        case 1 << 3 | VARINT -> ref = Ref.byId(in.readInt64());
        case 2 << 3 | BYTES -> ref = Ref.byExternalId(name(255));
        case 5 << 3 | BYTES -> ref = instanceId();
        case 3 << 3 | BYTES -> points = points(false);
        case 4 << 3 | BYTES -> points = points(true);
        default -> throw unexpected(tag);
      }
    }
    in.popLimit(outer);
    if (ref == null || points == null) {
      throw badRequest("Each item needs an identifier and a list of datapoints");
    }
    Points read = points;
    return new Insertion(
        ref,
        strings -> {
          if (strings != read.strings()) {
            throw Insertion.mismatch(strings);
          }
          return read;
        });
  }

  private Ref instanceId() throws IOException {
    int outer = enter();
    String space = "";
    String externalId = "";
    while (!in.isAtEnd()) {
      int tag = in.readTag();
      switch (tag) {
        case 1 << 3 | BYTES -> space = name(43);
        case 2 << 3 | BYTES -> externalId = name(255);
        default -> throw unexpected(tag);
      }
    }
    in.popLimit(outer);
    if (space.isEmpty() || externalId.isEmpty()) {
      throw badRequest("An instanceId needs a space and an externalId");
    }
    return Ref.byInstance(space, externalId);
  }

  private Points points(boolean strings) throws IOException {
    int outer = enter();
    Points points = new Points(strings, strings ? 1 : in.getBytesUntilLimit() / 18);
    while (!in.isAtEnd()) {
      expect(1 << 3 | BYTES);
      point(points);
    }
    in.popLimit(outer);
    return points;
  }

  private void point(Points points) throws IOException {
    int outer = enter();
    long time = 0;
    double number = 0;
    String string = "";
    int code = 0;
    boolean noValue = false;
    int valueTag = 2 << 3 | (points.strings() ? BYTES : FIXED64);
    while (!in.isAtEnd()) {
      int tag = in.readTag();
      switch (tag) {
        case 1 << 3 | VARINT -> time = in.readInt64();
        case 3 << 3 | BYTES -> code = status();
        case 4 << 3 | VARINT -> noValue = in.readBool();
        default -> {
          if (tag != valueTag) {
            throw unexpected(tag);
          } else if (points.strings()) {
            string = in.readStringRequireUtf8();
          } else {
            number = in.readDouble();
          }
        }
      }
    }
    in.popLimit(outer);
    if (noValue) {
      points.addWithoutValue(time, code);
    } else if (points.strings()) {
      points.addString(time, string, code);
    } else {
      points.addNumber(time, number, code);
    }
  }

  private int status() throws IOException {
    int outer = enter();
    long code = 0;
    String symbol = "";
    while (!in.isAtEnd()) {
      int tag = in.readTag();
      switch (tag) {
        case 1 << 3 | VARINT -> code = in.readInt64();
        case 2 << 3 | BYTES -> symbol = in.readStringRequireUtf8();
        default -> throw unexpected(tag);
      }
    }
    in.popLimit(outer);
    // Proto3 cannot tell a zero or an empty text from an absent one.
    return StatusCodes.resolve(code == 0 ? null : code, symbol.isEmpty() ? null : symbol);
  }

  private String name(int maxLength) throws IOException {
    String name = in.readStringRequireUtf8();
    if (name.codePointCount(0, name.length()) > maxLength) {
      throw badRequest("An identifier is longer than " + maxLength + " characters");
    }
    return name;
  }

  private int enter() throws IOException {
    return in.pushLimit(in.readRawVarint32());
  }

  private void expect(int expected) throws IOException {
    int tag = in.readTag();
    if (tag != expected) {
      throw unexpected(tag);
    }
  }

  private static IOException unexpected(int tag) {
    return new IOException("unexpected field " + WireFormat.getTagFieldNumber(tag));
  }
}
