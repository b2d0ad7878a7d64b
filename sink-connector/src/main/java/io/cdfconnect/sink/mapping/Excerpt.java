package io.cdfconnect.sink.mapping;

import io.cdfconnect.common.text.Text;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a value in an error: short and on one line, however large or odd it is. */
public final class Excerpt {
  private static final int MAX_LENGTH = 80;

  private Excerpt() {}

  public static String of(@Nullable Object value) {
    if (value instanceof String text) {
      return Text.quote(text);
    }
    if (value instanceof List<?> list) {
      return "an array of " + list.size();
    }
    if (Fields.isObject(value)) {
      List<String> names = Fields.names(value);
      return names.isEmpty()
          ? "an empty object"
          : "an object with fields " + Text.shorten(String.join(", ", names), MAX_LENGTH);
    }
    if (value instanceof byte[] || value instanceof ByteBuffer) {
      return "binary data";
    }
    return Text.shorten(String.valueOf(value), MAX_LENGTH);
  }
}
