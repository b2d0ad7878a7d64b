package io.cdfconnect.sink.datapoints.write;

import static com.google.protobuf.CodedOutputStream.computeBoolSize;
import static com.google.protobuf.CodedOutputStream.computeDoubleSize;
import static com.google.protobuf.CodedOutputStream.computeInt64Size;
import static com.google.protobuf.CodedOutputStream.computeStringSize;
import static com.google.protobuf.CodedOutputStream.computeUInt32SizeNoTag;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.status.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes CDF's {@code DataPointInsertionRequest}. */
final class InsertRequest {
  // Field numbers: of the request, an item, an instance id, a list of points, a point, a status.
  private static final int ITEM = 1;
  private static final int ID = 1;
  private static final int EXTERNAL_ID = 2;
  private static final int NUMERIC_POINTS = 3;
  private static final int STRING_POINTS = 4;
  private static final int INSTANCE_ID = 5;
  private static final int SPACE = 1;
  private static final int POINT = 1;
  private static final int TIMESTAMP = 1;
  private static final int VALUE = 2;
  private static final int STATUS = 3;
  private static final int NULL_VALUE = 4;
  private static final int CODE = 1;
  private static final int SYMBOL = 2;

  private InsertRequest() {}

  /** An upper bound on an item without its points. */
  static int maxBytes(SeriesId id) {
    int characters = 0;
    if (id instanceof SeriesId.External external) {
      characters = external.externalId().length();
    } else if (id instanceof SeriesId.Instance instance) {
      characters = instance.node().space().length() + instance.node().externalId().length();
    }
    return 24 + 3 * characters;
  }

  /** An upper bound on a point in a series of either type, with a Bad status if it has none. */
  static int maxBytes(int textBytes, @Nullable Status status) {
    String symbol = status == null ? null : status.symbol();
    return 32 + textBytes + (symbol == null ? 0 : 4 + 3 * symbol.length());
  }

  /** Item by item, so that the points are still in the CPU's cache when they are read again. */
  static byte[] encode(List<SeriesBatch> batches) {
    List<byte[]> items = batches.stream().map(InsertRequest::encode).toList();
    ByteBuffer request = ByteBuffer.allocate(items.stream().mapToInt(item -> item.length).sum());
    items.forEach(request::put);
    return request.array();
  }

  private static byte[] encode(SeriesBatch batch) {
    int pointsSize = 0;
    for (Point point : batch.toSend()) {
      pointsSize += nested(size(point, batch.asString()));
    }
    byte[] bytes = new byte[nested(size(batch.series) + nested(pointsSize))];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      write(out, batch, pointsSize);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.checkNoSpaceLeft();
    return bytes;
  }

  private static void write(CodedOutputStream out, SeriesBatch batch, int pointsSize)
      throws IOException {
    open(out, ITEM, size(batch.series) + nested(pointsSize));
    if (batch.series instanceof SeriesId.External external) {
      out.writeString(EXTERNAL_ID, external.externalId());
    } else if (batch.series instanceof SeriesId.Instance instance) {
      open(out, INSTANCE_ID, size(instance.node()));
      out.writeString(SPACE, instance.node().space());
      out.writeString(EXTERNAL_ID, instance.node().externalId());
    } else {
      out.writeInt64(ID, ((SeriesId.Internal) batch.series).id());
    }
    open(out, batch.asString() ? STRING_POINTS : NUMERIC_POINTS, pointsSize);
    for (Point point : batch.toSend()) {
      write(out, point, batch.asString());
    }
  }

  private static void write(CodedOutputStream out, Point point, boolean asString)
      throws IOException {
    open(out, POINT, size(point, asString));
    out.writeInt64(TIMESTAMP, point.timestamp);
    if (!point.hasValue()) {
      // A value that is merely left out would be stored as 0 or "".
      out.writeBool(NULL_VALUE, true);
    } else if (asString) {
      out.writeString(VALUE, point.text());
    } else {
      out.writeDouble(VALUE, point.number);
    }
    Status status = status(point, asString);
    if (status != null) {
      open(out, STATUS, size(status));
      if (status.code() != null) {
        out.writeInt64(CODE, status.code());
      }
      if (status.symbol() != null) {
        out.writeString(SYMBOL, status.symbol());
      }
    }
  }

  private static int size(SeriesId id) {
    if (id instanceof SeriesId.External external) {
      return computeStringSize(EXTERNAL_ID, external.externalId());
    }
    return id instanceof SeriesId.Instance instance
        ? nested(size(instance.node()))
        : computeInt64Size(ID, ((SeriesId.Internal) id).id());
  }

  private static int size(InstanceId node) {
    return computeStringSize(SPACE, node.space())
        + computeStringSize(EXTERNAL_ID, node.externalId());
  }

  private static int size(Point point, boolean asString) {
    int size = computeInt64Size(TIMESTAMP, point.timestamp);
    if (!point.hasValue()) {
      size += computeBoolSize(NULL_VALUE, true);
    } else {
      size += asString ? computeStringSize(VALUE, point.text()) : computeDoubleSize(VALUE, 0);
    }
    Status status = status(point, asString);
    return status == null ? size : size + nested(size(status));
  }

  private static int size(Status status) {
    return (status.code() == null ? 0 : computeInt64Size(CODE, status.code()))
        + (status.symbol() == null ? 0 : computeStringSize(SYMBOL, status.symbol()));
  }

  /** Null for Good, which CDF assumes. */
  private static @Nullable Status status(Point point, boolean asString) {
    Status status = asString ? point.status : point.statusAsNumber();
    return status == null || status.equals(Status.GOOD) ? null : status;
  }

  /** A nested message with its tag and length. */
  private static int nested(int size) {
    return 1 + computeUInt32SizeNoTag(size) + size;
  }

  private static void open(CodedOutputStream out, int field, int size) throws IOException {
    out.writeTag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(size);
  }
}
