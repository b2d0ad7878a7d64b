package io.cdfconnect.sink.mapping.jq;

import java.lang.reflect.Field;

/**
 * Reaches the fields of jackson-jq's syntax tree, which has no visitor and no getters. The tests of
 * this package use every kind of node, so they fail if an upgrade renames a field.
 */
final class Internals {
  private Internals() {}

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> T get(Object node, String name) {
    try {
      return (T) field(node, name).get(node);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static boolean has(Object node, String name) {
    return Internals.<Object>get(node, name) != null;
  }

  static void set(Object node, String name, Object value) {
    try {
      field(node, name).set(node, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Field field(Object node, String name) {
    for (Class<?> type = node.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field;
        }
      }
    }
    throw new IllegalStateException(node.getClass() + " has no field " + name);
  }
}
