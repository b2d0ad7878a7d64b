package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.spi.BadMessageException;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the values that a stage finds, such as a message's lines or a program's outputs. It
 * holds the first one back, because a message's key names an item only if that is the only one.
 */
public final class Parts {
  /** Takes the values in order. */
  public interface Receiver {
    /** Takes the only value. */
    void whole(JsonNode value);

    /** Takes one of several values. A fault in it must not stop the others. */
    void part(JsonNode value);

    /** Takes the fault of one of several values, which could not be read. */
    void badPart(BadMessageException fault);
  }

  private final Receiver receiver;
  private @Nullable JsonNode first;
  private int count;

  public Parts(Receiver receiver) {
    this.receiver = receiver;
  }

  public void add(JsonNode value) {
    if (count++ == 0) {
      first = value;
    } else {
      releaseFirst();
      receiver.part(value);
    }
  }

  public void addBad(BadMessageException fault) {
    count++;
    releaseFirst();
    receiver.badPart(fault);
  }

  /** Ends the values, and returns whether there were any. */
  public boolean end() {
    if (first != null) {
      receiver.whole(first);
    }
    return count > 0;
  }

  private void releaseFirst() {
    JsonNode held = first;
    if (held != null) {
      first = null;
      receiver.part(held);
    }
  }
}
