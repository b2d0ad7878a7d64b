package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ContainerNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures values as if they shared no nodes. Every value that a program builds is measured, so
 * none can explode later, when it is printed, compared or mapped.
 */
final class ValueSizes {
  // Estimates of heap bytes, for a JVM with compressed pointers.
  static final int SLOT = 8;
  static final int NUMBER = 24;
  static final int TEXT = 56;
  static final int ARRAY = 104;
  static final int OBJECT = 160;
  static final int FIELD = 40;

  private static final int MAX_NESTING = 1000;
  private static final int NODES_WORTH_REMEMBERING = 64;

  private record Measured(WeakReference<JsonNode> value, long length, long heap, int nesting) {}

  private final long maxLength;
  private final LongConsumer steps;

  /** The last few large values, so that wrapping one again and again does not walk it each time. */
  private final List<Measured> recent = new ArrayList<>();

  /**
   * The value that the totals are of. One that was just built is often measured again as output.
   */
  private @Nullable JsonNode lastChecked;

  private long length;
  private long heap;
  private long nodes;

  ValueSizes(long maxLength, LongConsumer steps) {
    this.maxLength = maxLength;
    this.steps = steps;
  }

  /** Refuses a value that is too long or too deeply nested. */
  @SuppressWarnings("ReferenceEquality")
  void check(JsonNode value) {
    if (value == lastChecked) {
      return;
    }
    lastChecked = value;
    length = 0;
    heap = 0;
    nodes = 0;
    walk(value, 0);
    steps.accept(nodes);
  }

  /** About how many characters the value has as JSON. */
  long length(JsonNode value) {
    check(value);
    return length;
  }

  /** About how many bytes of memory the value takes. */
  long heap(JsonNode value) {
    check(value);
    return heap;
  }

  /** The bytes of a value without those of its children. */
  static long shallow(JsonNode value) {
    return switch (value.getNodeType()) {
      case OBJECT -> OBJECT + (long) FIELD * value.size();
      case ARRAY -> ARRAY + (long) SLOT * value.size();
      case STRING -> text(value.textValue().length());
      case NUMBER -> NUMBER;
      default -> 0;
    };
  }

  static long text(long characters) {
    return TEXT + 2 * characters;
  }

  /** Adds a value to the totals, and returns how many levels it has. */
  private int walk(JsonNode value, int depth) {
    nodes++;
    int nesting = 0;
    if (value instanceof ContainerNode<?>) {
      checkNesting(depth + 1);
      nesting = walkContainer(value, depth);
      checkNesting(depth + nesting);
    } else if (value instanceof TextNode text) {
      length += text.textValue().length() + 3;
      heap += text(text.textValue().length());
    } else {
      length += 2;
      heap += NUMBER;
    }
    if (length > maxLength) {
      throw JqError.bound("makes a value of more than %,d characters", maxLength);
    }
    return nesting;
  }

  private int walkContainer(JsonNode value, int depth) {
    for (int i = 0; i < recent.size(); i++) {
      Measured known = recent.get(i);
      if (known.value.refersTo(value)) {
        length += known.length;
        heap += known.heap;
        return known.nesting;
      }
    }
    long lengthBefore = length;
    long heapBefore = heap;
    long nodesBefore = nodes;
    int below = 0;
    length += 2;
    heap += shallow(value);
    if (value instanceof ObjectNode object) {
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        length += field.getKey().length() + 3;
        heap += 2L * field.getKey().length();
        below = Math.max(below, walk(field.getValue(), depth + 1));
      }
    } else {
      for (int i = 0; i < value.size(); i++) {
        below = Math.max(below, walk(value.get(i), depth + 1));
      }
    }
    if (nodes - nodesBefore >= NODES_WORTH_REMEMBERING) {
      if (recent.size() == 8) {
        recent.remove(0);
      }
      recent.add(
          new Measured(
              new WeakReference<>(value), length - lengthBefore, heap - heapBefore, below + 1));
    }
    return below + 1;
  }

  static void checkNesting(int levels) {
    if (levels > MAX_NESTING) {
      throw JqError.bound("makes a value nested more than %,d deep", MAX_NESTING);
    }
  }
}
