package io.cdfconnect.sink.pipeline;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that a record keeps alive, on a JVM with compressed references.
 *
 * <p>The worker's record also refers to the consumer's, which is what goes to the dead-letter
 * topic. So everything that was parsed counts twice: as objects, and as the bytes it came from.
 */
final class RecordHeap {
  /** The worker's and the consumer's record with their headers and boxes, and our bookkeeping. */
  private static final int RECORD = 480;

  private static final int HEADER = 140;
  private static final int MAP = 80;
  private static final int MAP_ENTRY = 44;
  private static final int LIST = 48;
  private static final int STRING = 48;
  private static final int NUMBER = 36;
  private static final int ARRAY = 20;

  /** Mapping refuses anything nested deeper, and the walk must not overflow the stack. */
  private static final int DEEPEST = 128;

  private RecordHeap() {}

  static long of(SinkRecord record) {
    long bytes = RECORD + of(record.key(), 0) + of(record.value(), 0);
    if (!record.headers().isEmpty()) {
      for (Header header : record.headers()) {
        bytes += HEADER + of(header.key(), 0) + of(header.value(), 0);
      }
    }
    return bytes;
  }

  private static long of(@Nullable Object value, int depth) {
    if (value == null || depth > DEEPEST) {
      return 0;
    }
    if (value instanceof String text) {
      return STRING + (long) text.length() * (isAscii(text) ? 2 : 5);
    }
    if (value instanceof Number) {
      return NUMBER;
    }
    if (value instanceof byte[] bytes) {
      // ByteArrayConverter passes on the consumer's own array; anything nested was decoded.
      return ARRAY + (long) bytes.length * (depth == 0 ? 1 : 2);
    }
    if (value instanceof Struct struct) {
      return ofStruct(struct, depth);
    }
    if (value instanceof Map<?, ?> map) {
      long[] bytes = {MAP};
      map.forEach(
          (name, each) -> bytes[0] += MAP_ENTRY + ofName(name, depth) + of(each, depth + 1));
      return bytes[0];
    }
    if (value instanceof Collection<?> elements) {
      long bytes = LIST;
      for (Object element : elements) {
        bytes += 6 + of(element, depth + 1);
      }
      return bytes;
    }
    return value instanceof ByteBuffer buffer ? LIST + ARRAY + 2L * buffer.capacity() : NUMBER;
  }

  /** JSON parsers share the field names between messages, so only their raw bytes count. */
  private static long ofName(@Nullable Object name, int depth) {
    return name instanceof String text ? text.length() + 4 : of(name, depth + 1);
  }

  private static long ofStruct(Struct struct, int depth) {
    List<Field> fields = struct.schema().fields();
    long bytes = LIST;
    for (Field field : fields) {
      bytes += 4 + ofName(field.name(), depth);
      bytes += of(struct.getWithoutDefault(field.name()), depth + 1);
    }
    return bytes;
  }

  /** Samples the text: other characters take two bytes in a string and up to three in UTF-8. */
  private static boolean isAscii(String text) {
    int step = Math.max(16, text.length() / 16);
    for (int i = 0; i < text.length(); i += step) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}
