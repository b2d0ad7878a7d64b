package io.cdfconnect.sink.mapping;

import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of an object (a Map or a Struct) in place.
 *
 * <p>A field's value is null, an object, a {@link List}, or a scalar for {@link Convert} or {@link
 * Timestamps}. Logical types arrive as {@code java.time} values and decimals.
 */
public final class Fields {
  /** Stands for a field that is not there, which a patch treats differently from null. */
  public static final Object ABSENT = Marker.ABSENT;

  private enum Marker {
    ABSENT
  }

  /** Receives the fields of an object in turn. */
  @FunctionalInterface
  public interface Visitor {
    void visit(String name, @Nullable Object value);
  }

  private Fields() {}

  public static boolean isAbsent(@Nullable Object value) {
    return value == ABSENT;
  }

  /** Whether a value is neither absent nor null. */
  public static boolean isGiven(@Nullable Object value) {
    return value != null && value != ABSENT;
  }

  public static boolean isObject(@Nullable Object value) {
    return value instanceof Struct || value instanceof Map;
  }

  /** The number of fields; 0 for anything but an object. */
  public static int count(@Nullable Object object) {
    if (object instanceof Struct struct) {
      return struct.schema().fields().size();
    }
    return object instanceof Map<?, ?> map ? map.size() : 0;
  }

  public static List<String> names(@Nullable Object object) {
    List<String> names = new ArrayList<>();
    forEach(object, (name, value) -> names.add(name));
    return names;
  }

  /** Visits every field, nulls included. Anything but an object has none. */
  public static void forEach(@Nullable Object object, Visitor visitor) {
    if (object instanceof JsonObject json) {
      json.visit(visitor);
    } else if (object instanceof Struct struct) {
      for (Field field : struct.schema().fields()) {
        visitor.visit(field.name(), read(struct, field));
      }
    } else if (object instanceof Map<?, ?> map) {
      map.forEach((name, value) -> visitor.visit(String.valueOf(name), value));
    }
  }

  /** The field of exactly this name, or {@link #ABSENT}. */
  public static @Nullable Object exact(@Nullable Object object, String name) {
    if (object instanceof JsonObject json) {
      return json.getOrDefault(name, ABSENT);
    }
    if (object instanceof Struct struct) {
      Field field = struct.schema().field(name);
      return field == null ? ABSENT : read(struct, field);
    }
    if (object instanceof Map<?, ?> map) {
      @SuppressWarnings("unchecked") // It is only read.
      Map<?, @Nullable Object> fields = (Map<?, @Nullable Object>) map;
      return fields.getOrDefault(name, ABSENT);
    }
    return ABSENT;
  }

  /**
   * The field of this name, else the only one that {@linkplain #alike is spelled alike}, else
   * {@link #ABSENT}.
   *
   * @throws BadMessageException when several are spelled alike and none exactly
   */
  public static @Nullable Object get(@Nullable Object object, String name) {
    Object value = exact(object, name);
    if (value != ABSENT) {
      return value;
    }
    LooseMatch match = new LooseMatch(name);
    forEach(object, match);
    return match.value;
  }

  /** Whether {@code get(object, wanted)} reads the field called {@code actual}. */
  public static boolean selects(@Nullable Object object, String wanted, String actual) {
    return wanted.equals(actual) || (alike(wanted, actual) && exact(object, wanted) == ABSENT);
  }

  /** Whether two names are the same but for case, {@code _} and {@code -}. */
  public static boolean alike(String a, String b) {
    int i = skipSeparators(a, 0);
    int j = skipSeparators(b, 0);
    while (i < a.length() && j < b.length()) {
      if (Character.toLowerCase(a.charAt(i)) != Character.toLowerCase(b.charAt(j))) {
        return false;
      }
      i = skipSeparators(a, i + 1);
      j = skipSeparators(b, j + 1);
    }
    return i == a.length() && j == b.length();
  }

  /** The form that all names spelled {@linkplain #alike alike} share, for use as a map key. */
  public static String fold(String name) {
    StringBuilder folded = new StringBuilder(name.length());
    for (int i = skipSeparators(name, 0); i < name.length(); i = skipSeparators(name, i + 1)) {
      folded.append(Character.toLowerCase(name.charAt(i)));
    }
    return folded.toString();
  }

  private static int skipSeparators(String name, int from) {
    int i = from;
    while (i < name.length() && (name.charAt(i) == '_' || name.charAt(i) == '-')) {
      i++;
    }
    return i;
  }

  private static @Nullable Object read(Struct struct, Field field) {
    // Struct.get answers an explicit null with the schema's default.
    Object value =
        field.schema().defaultValue() == null
            ? struct.get(field)
            : struct.getWithoutDefault(field.name());
    return LogicalTypes.read(field.schema(), value);
  }

  private static final class LooseMatch implements Visitor {
    private final String wanted;
    private @Nullable String found;
    private @Nullable Object value = ABSENT;

    LooseMatch(String wanted) {
      this.wanted = wanted;
    }

    @Override
    public void visit(String name, @Nullable Object candidate) {
      if (!alike(wanted, name)) {
        return;
      }
      if (found != null) {
        throw new BadMessageException(
            String.format(
                "Fields %s and %s could both be %s. Remove one, or name one exactly in a template.",
                Excerpt.of(found), Excerpt.of(name), Excerpt.of(wanted)));
      }
      found = name;
      value = candidate;
    }
  }
}
