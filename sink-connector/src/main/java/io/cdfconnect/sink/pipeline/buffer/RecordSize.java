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
public final class RecordSize {
  // What the consumer's record takes, with the worker's around it and our bookkeeping.
  private static final int RECORD = 360;
  private static final int HEADER = 80;
  private static final int QUOTES_AND_COMMA = 4;
  private static final int DIGITS = 20;

  /** JsonConverter can send a schema with each message, which describes every field. */
  private static final int FIELD_SCHEMA = 44;

  // What the converters' objects take.
  private static final int PARSED_RECORD = 120;
  private static final int PARSED_HEADER = 60;
  private static final int MAP = 80;
  private static final int MAP_ENTRY = 44;
  private static final int LIST = 48;
  private static final int REFERENCE = 6;
  private static final int STRING = 44;
  private static final int BOX = 16;
  private static final int ARRAY = 20;

  /** Mapping refuses anything nested deeper, and the walk must not overflow the stack. */
  private static final int DEEPEST = 128;

  private long raw = RECORD;
  private long parsed = PARSED_RECORD;

  private RecordSize(SinkRecord record) {
    add(record.key(), 0);
    add(record.value(), 0);
    if (!record.headers().isEmpty()) {
      for (Header header : record.headers()) {
        raw += HEADER + header.key().length();
        parsed += PARSED_HEADER;
        add(header.value(), 0);
      }
    }
  }

  /** The heap of each record, in bytes. */
  public static long[] ofEach(Collection<SinkRecord> records) {
    return records.stream().mapToLong(RecordSize::of).toArray();
  }

  public static long of(SinkRecord record) {
    RecordSize size = new RecordSize(record);
    return size.raw + size.parsed;
  }

  private void add(@Nullable Object value, int depth) {
    if (value == null || depth > DEEPEST) {
      raw += QUOTES_AND_COMMA;
    } else if (value instanceof String text) {
      addText(text);
    } else if (value instanceof Number) {
      addScalar();
    } else if (value instanceof byte[] bytes) {
      // ByteArrayConverter passes on the consumer's own array; anything nested was decoded.
      raw += depth == 0 ? bytes.length : inBase64(bytes.length);
      parsed += depth == 0 ? 0 : ARRAY + bytes.length;
    } else if (value instanceof Struct struct) {
      addStruct(struct, depth);
    } else if (value instanceof Map<?, ?> map) {
      parsed += MAP + (long) MAP_ENTRY * map.size();
      map.forEach((name, each) -> addEntry(name, each, depth + 1));
    } else if (value instanceof Collection<?> elements) {
      parsed += LIST + (long) REFERENCE * elements.size();
      elements.forEach(element -> add(element, depth + 1));
    } else if (value instanceof ByteBuffer buffer) {
      raw += inBase64(buffer.capacity());
      parsed += LIST + ARRAY + buffer.capacity();
    } else if (value instanceof CharSequence text) {
      addText(text.toString());
    } else {
      addScalar();
    }
  }

  private void addScalar() {
    raw += DIGITS;
    parsed += BOX;
  }

  private void addText(String text) {
    boolean ascii = isAscii(text);
    raw += QUOTES_AND_COMMA + (long) text.length() * (ascii ? 1 : 3);
    parsed += STRING + (long) text.length() * (ascii ? 1 : 2);
  }

  /** JSON parsers share the field names between messages, so only their raw bytes count. */
  private void addEntry(@Nullable Object name, @Nullable Object value, int depth) {
    if (name instanceof String text) {
      raw += QUOTES_AND_COMMA + text.length();
    } else {
      add(name, depth);
    }
    add(value, depth);
  }

  private void addStruct(Struct struct, int depth) {
    parsed += LIST;
    for (Field field : struct.schema().fields()) {
      // Only the outermost fields, since the elements of an array share one schema.
      raw += depth == 0 ? FIELD_SCHEMA + field.name().length() : 0;
      parsed += REFERENCE;
      addEntry(field.name(), struct.getWithoutDefault(field.name()), depth + 1);
    }
  }

  private static long inBase64(int bytes) {
    return QUOTES_AND_COMMA + 4L * bytes / 3;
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
