package io.cdfconnect.sink.pipeline.buffer;

import java.nio.ByteBuffer;
import java.util.Collection;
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
final class RecordSize {
  // The consumer's record, with the worker's around it and the pipeline's bookkeeping.
  private static final int RECORD = 480;
  private static final int HEADER = 140;
  private static final int QUOTES_AND_COMMA = 4;
  private static final int SCALAR = 36;

  /** JsonConverter can send a schema with each message, which describes every field. */
  private static final int FIELD_SCHEMA = 44;

  // What the converters' objects take.
  private static final int MAP = 80;
  private static final int MAP_ENTRY = 44;
  private static final int LIST = 48;
  private static final int REFERENCE = 6;
  private static final int STRING = 44;
  private static final int ARRAY = 20;

  /** Mapping refuses anything nested deeper, and the walk must not overflow the stack. */
  private static final int DEEPEST = 128;

  private RecordSize() {}

  static long of(SinkRecord record) {
    long bytes = RECORD + of(record.key(), 0) + of(record.value(), 0);
    for (Header header : record.headers()) {
      bytes += HEADER + header.key().length() + of(header.value(), 0);
    }
    return bytes;
  }

  private static long of(@Nullable Object value, int depth) {
    if (value == null || depth > DEEPEST) {
      return QUOTES_AND_COMMA;
    } else if (value instanceof String text) {
      return STRING + QUOTES_AND_COMMA + text.length() * (isAscii(text) ? 2L : 5L);
    } else if (value instanceof Number) {
      return SCALAR;
    } else if (value instanceof byte[] bytes) {
      // ByteArrayConverter passes on the consumer's own array; anything nested was decoded.
      return depth == 0 ? bytes.length : ofDecoded(bytes.length);
    } else if (value instanceof ByteBuffer buffer) {
      return LIST + ofDecoded(buffer.capacity());
    }
    return value instanceof CharSequence text ? of(text.toString(), depth) : ofParts(value, depth);
  }

  private static long ofParts(Object value, int depth) {
    long bytes = LIST;
    if (value instanceof Struct struct) {
      for (Field field : struct.schema().fields()) {
        // Only the outermost fields count, since the elements of an array share one schema.
        bytes += depth == 0 ? FIELD_SCHEMA + field.name().length() : 0;
        bytes += REFERENCE + ofEntry(field.name(), struct.getWithoutDefault(field.name()), depth);
      }
    } else if (value instanceof Map<?, ?> map) {
      bytes = MAP;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        bytes += MAP_ENTRY + ofEntry(entry.getKey(), entry.getValue(), depth);
      }
    } else if (value instanceof Collection<?> elements) {
      for (Object element : elements) {
        bytes += REFERENCE + of(element, depth + 1);
      }
    } else {
      return SCALAR;
    }
    return bytes;
  }

  /** JSON parsers share the field names between messages, so only their raw bytes count. */
  private static long ofEntry(@Nullable Object name, @Nullable Object value, int depth) {
    long key = name instanceof String text ? QUOTES_AND_COMMA + text.length() : of(name, depth + 1);
    return key + of(value, depth + 1);
  }

  /** An array, and the base64 text that it came from. */
  private static long ofDecoded(int bytes) {
    return ARRAY + QUOTES_AND_COMMA + 7L * bytes / 3;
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
