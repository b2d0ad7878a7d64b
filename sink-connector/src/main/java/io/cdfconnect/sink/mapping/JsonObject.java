package io.cdfconnect.sink.mapping;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A small parsed object. It costs one array, as objects with the same fields share their names. */
final class JsonObject extends AbstractMap<String, @Nullable Object> {
  private final String[] names;
  private final @Nullable Object[] values;

  JsonObject(String[] names, @Nullable Object[] values) {
    this.names = names;
    this.values = values;
  }

  void visit(Fields.Visitor visitor) {
    for (int i = 0; i < names.length; i++) {
      visitor.visit(names[i], values[i]);
    }
  }

  /** A copy in which these of its fields have other values. */
  JsonObject with(List<String> fields, List<?> newValues) {
    @Nullable Object[] copy = values.clone();
    for (int i = 0; i < fields.size(); i++) {
      copy[indexOf(fields.get(i))] = newValues.get(i);
    }
    return new JsonObject(names, copy);
  }

  @Override
  public int size() {
    return names.length;
  }

  @Override
  public boolean containsKey(Object name) {
    return indexOf(name) >= 0;
  }

  @Override
  public @Nullable Object get(Object name) {
    return getOrDefault(name, null);
  }

  @Override
  public @Nullable Object getOrDefault(Object name, @Nullable Object absent) {
    int index = indexOf(name);
    return index < 0 ? absent : values[index];
  }

  @Override
  public Set<Map.Entry<String, @Nullable Object>> entrySet() {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>();
    visit(copy::put);
    return Collections.unmodifiableMap(copy).entrySet();
  }

  private int indexOf(Object name) {
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return i;
      }
    }
    return -1;
  }
}
