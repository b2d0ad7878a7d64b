package io.cdfconnect.common.api.timeseries;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.cdfconnect.common.api.timeseries.HistoryApi.Slice;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Status;
import io.cdfconnect.common.model.InstanceId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes CDF's {@code DataPointListResponse}. Proto3 leaves out zeros and empty text, so a missing
 * field is read as that default.
 */
final class HistoryProtobuf {
  private static final int VARINT = WireFormat.WIRETYPE_VARINT;
  private static final int FIXED64 = WireFormat.WIRETYPE_FIXED64;
  private static final int BYTES = WireFormat.WIRETYPE_LENGTH_DELIMITED;

  // A tag is the field's number followed by three bits of wire type.
  private static final int ELEMENT = (1 << 3) | BYTES;
  private static final int ID = (1 << 3) | VARINT;
  private static final int EXTERNAL_ID = (2 << 3) | BYTES;
  private static final int NUMERIC_POINTS = (3 << 3) | BYTES;
  private static final int STRING_POINTS = (4 << 3) | BYTES;
  private static final int NEXT_CURSOR = (9 << 3) | BYTES;
  private static final int INSTANCE_ID = (11 << 3) | BYTES;
  private static final int SPACE = (1 << 3) | BYTES;
  private static final int TIMESTAMP = (1 << 3) | VARINT;
  private static final int NUMBER = (2 << 3) | FIXED64;
  private static final int TEXT = (2 << 3) | BYTES;
  private static final int STATUS = (3 << 3) | BYTES;
  private static final int NULL_VALUE = (4 << 3) | VARINT;
  private static final int CODE = (1 << 3) | VARINT;
  private static final int SYMBOL = (2 << 3) | BYTES;

  private interface Message<T> {
    T read() throws IOException;
  }

  private final CodedInputStream in;

  private HistoryProtobuf(byte[] body) {
    in = CodedInputStream.newInstance(body);
  }

  static List<Slice> read(byte[] body) throws IOException {
    HistoryProtobuf reader = new HistoryProtobuf(body);
    return reader.elements(reader::slice);
  }

  private Slice slice() throws IOException {
    long id = 0;
    String externalId = null;
    InstanceId instanceId = null;
    String cursor = null;
    String type = Series.NUMERIC;
    List<Point> points = new ArrayList<>();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case ID -> id = in.readInt64();
        case EXTERNAL_ID -> externalId = text();
        case INSTANCE_ID -> instanceId = nested(this::instanceId);
        case NEXT_CURSOR -> cursor = text();
        case NUMERIC_POINTS -> points.addAll(nested(() -> elements(() -> point(false))));
        case STRING_POINTS -> {
          type = Series.STRING;
          points.addAll(nested(() -> elements(() -> point(true))));
        }
        default -> in.skipField(tag);
      }
    }
    if (id == 0) {
      throw new IOException("a series has no id");
    }
    Series series = new Series(id, externalId, instanceId, type);
    return new Slice(new SeriesUpdate(series, points, List.of()), cursor);
  }

  private InstanceId instanceId() throws IOException {
    String space = "";
    String externalId = "";
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case SPACE -> space = in.readString();
        case EXTERNAL_ID -> externalId = in.readString();
        default -> in.skipField(tag);
      }
    }
    return new InstanceId(space, externalId);
  }

  private Point point(boolean isString) throws IOException {
    long timestamp = 0;
    double number = 0;
    String text = "";
    Status status = null;
    boolean isNull = false;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case TIMESTAMP -> timestamp = in.readInt64();
        case NUMBER -> number = in.readDouble();
        case TEXT -> text = in.readString();
        case STATUS -> status = status();
        case NULL_VALUE -> isNull = in.readBool();
        default -> in.skipField(tag);
      }
    }
    if (isNull) {
      return new Point(timestamp, null, null, status);
    }
    return !isString && Double.isFinite(number)
        ? new Point(timestamp, number, null, status)
        : new Point(timestamp, null, isString ? text : Double.toString(number), status);
  }

  private @Nullable Status status() throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    long code = 0;
    String symbol = "";
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case CODE -> code = in.readInt64();
        case SYMBOL -> symbol = in.readString();
        default -> in.skipField(tag);
      }
    }
    in.popLimit(outer);
    return Status.of(code, symbol);
  }

  /** Reads a message whose first field is a list. */
  private <T> List<T> elements(Message<T> element) throws IOException {
    List<T> elements = new ArrayList<>();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == ELEMENT) {
        elements.add(nested(element));
      } else {
        in.skipField(tag);
      }
    }
    return elements;
  }

  private <T> T nested(Message<T> message) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    T value = message.read();
    in.popLimit(outer);
    return value;
  }

  private @Nullable String text() throws IOException {
    String text = in.readString();
    return text.isEmpty() ? null : text;
  }
}
