package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.status.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Encodes CDF's {@code DataPointInsertionRequest}, with the classes of {@code datapoints.proto}.
 */
final class InsertRequest {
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

  static byte[] encode(List<SeriesBatch> batches) {
    Wire.Request.Builder request = Wire.Request.newBuilder();
    batches.forEach(batch -> request.addItems(item(batch)));
    return request.build().toByteArray();
  }

  private static Wire.Item.Builder item(SeriesBatch batch) {
    Wire.Item.Builder item = Wire.Item.newBuilder();
    if (batch.series instanceof SeriesId.External external) {
      item.setExternalId(external.externalId());
    } else if (batch.series instanceof SeriesId.Instance instance) {
      InstanceId node = instance.node();
      item.setInstanceId(
          Wire.Node.newBuilder().setSpace(node.space()).setExternalId(node.externalId()));
    } else {
      item.setId(((SeriesId.Internal) batch.series).id());
    }
    return batch.asString()
        ? item.setStrings(strings(batch.toSend()))
        : item.setNumbers(numbers(batch.toSend()));
  }

  /** A value that is merely left out would be stored as 0, and in a string series as "". */
  private static Wire.NumericPoints.Builder numbers(List<Point> points) {
    Wire.NumericPoints.Builder all = Wire.NumericPoints.newBuilder();
    for (Point point : points) {
      Wire.NumericPoint.Builder one = Wire.NumericPoint.newBuilder().setTimestamp(point.timestamp);
      status(point.statusAsNumber()).ifPresent(one::setStatus);
      all.addPoints(point.hasValue() ? one.setValue(point.number) : one.setNullValue(true));
    }
    return all;
  }

  private static Wire.StringPoints.Builder strings(List<Point> points) {
    Wire.StringPoints.Builder all = Wire.StringPoints.newBuilder();
    for (Point point : points) {
      Wire.StringPoint.Builder one = Wire.StringPoint.newBuilder().setTimestamp(point.timestamp);
      status(point.status).ifPresent(one::setStatus);
      all.addPoints(point.hasValue() ? one.setValue(point.text()) : one.setNullValue(true));
    }
    return all;
  }

  /** CDF takes a point without a status for Good. */
  private static Optional<Wire.Status> status(@Nullable Status status) {
    if (status == null || status.equals(Status.GOOD)) {
      return Optional.empty();
    }
    Wire.Status.Builder encoded = Wire.Status.newBuilder();
    Optional.ofNullable(status.code()).ifPresent(encoded::setCode);
    Optional.ofNullable(status.symbol()).ifPresent(encoded::setSymbol);
    return Optional.of(encoded.build());
  }
}
