package io.cdfconnect.sink.routes;

import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Write;
import java.util.Collection;
import java.util.List;

/** A write that knows its route, so that a refusal by CDF can name it. */
record RoutedWrite<W extends Write>(Route route, W write) implements Write {
  /** This object and its {@link RoutedWriter}. */
  private static final int HEAP_BYTES = 40;

  @Override
  public Object identity() {
    return write.identity();
  }

  @Override
  public int bytes() {
    return write.bytes();
  }

  @Override
  public int identityBytes() {
    return write.identityBytes();
  }

  @Override
  public long heapBytes() {
    return write.heapBytes() + HEAP_BYTES;
  }

  @Override
  public int points() {
    return write.points();
  }

  @Override
  public long first() {
    return write.first();
  }

  @Override
  public long last() {
    return write.last();
  }

  @Override
  public boolean deletes() {
    return write.deletes();
  }

  @Override
  public Collection<?> references() {
    return write.references();
  }

  @Override
  public List<Preview> preview() {
    return withRoute(write.preview());
  }

  List<Preview> withRoute(List<Preview> changes) {
    return route.isNamed() ? changes.stream().map(this::withRoute).toList() : changes;
  }

  private Preview withRoute(Preview change) {
    String refusal = change.refusal();
    return new Preview(
        change.action(),
        Json.object().put("route", route.name()).setAll(change.fields()),
        change.warnings().stream().map(route::explain).toList(),
        refusal == null ? null : route.explain(refusal));
  }
}
