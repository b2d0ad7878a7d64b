package io.cdfconnect.sink.instances;

import io.cdfconnect.sink.properties.ConfiguredModel;
import io.cdfconnect.sink.spi.Write;
import java.util.List;

/**
 * A node or edge, or the id of one to delete, encoded as an item of a request.
 *
 * @param fixed what a later write could not undo; only writes that agree on it are merged
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared, and too large to copy.
record InstanceWrite(
    InstanceKey identity,
    byte[] json,
    boolean deletes,
    List<InstanceKey> references,
    List<Object> fixed,
    ConfiguredModel model)
    implements Write {

  /** A reference's id, and its entry in the pipeline's index. */
  private static final int HEAP_PER_REFERENCE = 400;

  @Override
  public int bytes() {
    return json.length + 1;
  }

  @Override
  public long heapBytes() {
    long encoded = Write.super.heapBytes();
    return (fixed.isEmpty() ? encoded : 2 * encoded)
        + (long) HEAP_PER_REFERENCE * references.size();
  }
}
