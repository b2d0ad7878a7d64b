package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.Map;

/**
 * Finds the fields of an object by name. A field that is not there is Jackson's missing node, which
 * a patch treats differently from null.
 */
public final class Fields {
  public static final JsonNode ABSENT = MissingNode.getInstance();

  private Fields() {}

  /** Whether a value is neither absent nor null. */
  public static boolean isGiven(JsonNode value) {
    return !value.isNull() && !value.isMissingNode();
  }

  /** The names of an object's fields. Any other value has none. */
  public static List<String> names(JsonNode object) {
    return object.propertyStream().map(Map.Entry::getKey).toList();
  }

  /**
   * Returns the field of this name, else the only one that {@linkplain #alike is spelled alike},
   * else {@link #ABSENT}.
   *
   * @throws BadMessageException when several are spelled alike and none exactly
   */
  public static JsonNode get(JsonNode object, String name) {
    JsonNode exact = object.get(name);
    if (exact != null) {
      return exact;
    }
    Map.Entry<String, JsonNode> found = null;
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (alike(name, field.getKey())) {
        if (found != null) {
          throw new BadMessageException(
              "Fields %s and %s could both be %s. Remove one, or name one exactly in a template."
                  .formatted(
                      Text.quote(found.getKey()), Text.quote(field.getKey()), Text.quote(name)));
        }
        found = field;
      }
    }
    return found == null ? ABSENT : found.getValue();
  }

  /** Whether {@code get(object, wanted)} reads the field called {@code actual}. */
  public static boolean selects(JsonNode object, String wanted, String actual) {
    return wanted.equals(actual) || (alike(wanted, actual) && !object.has(wanted));
  }

  /** The value of an object's only field, such as a database key's. Any other value stays. */
  public static JsonNode soleField(JsonNode value) {
    return value.isObject() && value.size() == 1 ? value.iterator().next() : value;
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
}
