package io.cdfconnect.sink.mapping;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A parsed JSON array of objects that differ only in their numbers, as a batch of readings does. It
 * reads like any list, and also gives the numbers {@linkplain Packed packed}.
 */
public final class NumberRows extends AbstractList<Object> {
  private final JsonObject firstRow;
  private final List<String> columns;
  private final int size;

  // Row after row.
  private final long[] bits;
  private final byte[] forms;

  NumberRows(JsonObject firstRow, List<String> columns, int size, long[] bits, byte[] forms) {
    this.firstRow = firstRow;
    this.columns = List.copyOf(columns);
    this.size = size;
    this.bits = bits;
    this.forms = forms;
  }

  /** The names of the fields that hold numbers. Any other is the same in every row. */
  public List<String> columns() {
    return columns;
  }

  public long bits(int row, int column) {
    return bits[row * columns.size() + column];
  }

  public byte form(int row, int column) {
    return forms[row * columns.size() + column];
  }

  @Override
  public Object get(int row) {
    Objects.checkIndex(row, size);
    List<Number> numbers = new ArrayList<>(columns.size());
    for (int column = 0; column < columns.size(); column++) {
      numbers.add(Packed.unpack(bits(row, column), form(row, column)));
    }
    return firstRow.with(columns, numbers);
  }

  @Override
  public int size() {
    return size;
  }
}
